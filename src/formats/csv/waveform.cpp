#include "formats/csv/waveform.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "formats/csv/rows.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Cells = std::vector<std::string>;

struct FlowRow {
  Cells cells;
  std::size_t line;
};

/// At least two cells are numbers, and more than half of all.
bool is_sample(const Cells& cells) {
  const auto numbers = std::ranges::count_if(
      cells, [](const std::string& cell) { return parse_decimal(cell) && !cell.ends_with(','); });
  return numbers >= 2 && 2 * numbers > std::ssize(cells);
}

/// Splits at the separator that gives most rows of numbers. Blanks go before commas, which may be
/// decimal.
std::pair<char, std::vector<FlowRow>> split_into_rows(std::string_view text) {
  std::pair<char, std::vector<FlowRow>> best;
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', ' ', ','}) {
    std::vector<FlowRow> rows;
    try {
      CsvReader reader(text, separator);
      for (Cells cells; reader.next(cells);) rows.push_back({cells, reader.line()});
    } catch (const InputError&) {
      continue;  // Quotation marks pair up only with the right separator.
    }
    if (const auto samples = std::ranges::count_if(rows, is_sample, &FlowRow::cells);
        samples > most) {
      most = samples;
      best = {separator, std::move(rows)};
    }
  }
  if (most == 0)
    refuse("found no row of two numbers; give a text file with the time and the flow rate in each");
  return best;
}

/// NumPy writes the headings as a comment. Returns nothing if this line is none.
Cells cells_of_comment(std::string_view text, std::size_t line, char separator) {
  const Cells lines = split(text, '\n');
  Cells cells;
  if (line >= 1 && line <= lines.size() && lines[line - 1].starts_with('#') &&
      !contains(lines[line - 1], "\""))
    CsvReader(std::string_view(lines[line - 1]).substr(1), separator).next(cells);
  return cells;
}

std::string without_unit(const std::string& heading) {
  return simplified(heading.substr(0, heading.find_first_of("[(/")));
}

bool names_time(const std::string& heading) {
  const std::string word = without_unit(heading);
  return word == "t" || word == "ts" || (contains(word, "time") && !contains(word, "step"));
}

bool names_flow(const std::string& heading) {
  const std::string word = without_unit(heading);
  return !names_time(heading) &&
         (word.starts_with('q') || contains(word, "flow") || contains(word, "flux"));
}

bool names_other_quantity(const std::string& heading) {
  const std::string word = without_unit(heading);
  return !names_flow(heading) &&
         (word == "p" || contains(word, "press") || contains(word, "veloc"));
}

class FlowTable {
 public:
  explicit FlowTable(std::string_view text) {
    auto [separator, rows] = split_into_rows(text);
    const auto first = std::ranges::find_if(rows, [](const FlowRow& row) {
      return is_sample(row.cells) || parse_decimal(row.cells[0]);
    });
    rows_.assign(first, rows.end());
    if (first != rows.begin() && first[-1].cells.size() == 2 && parse_decimal(first[-1].cells[1]))
      refuse("line {} has a flow rate but no time; correct it, or start a heading with #",
             first[-1].line);
    rows.erase(first, rows.end());
    rows.push_back({cells_of_comment(text, rows_[0].line - 1, separator)});
    if (rows_.size() > 1 && is_sample(rows_[1].cells) && rows_[0].cells[0].empty() &&
        is_pandas_heading(rows_[0].cells)) {
      rows.push_back(rows_[0]);
      rows_.erase(rows_.begin());
    }
    headings_.resize(std::ranges::find_if(rows_, is_sample, &FlowRow::cells)->cells.size());
    for (const FlowRow& row : rows) {  // A row of units may follow the names.
      if (row.cells.size() == headings_.size() && std::ranges::none_of(headings_, names_time))
        headings_ = row.cells;
    }
    if (rows_.size() > 2 && number(0, 0) == static_cast<double>(rows_.size() - 1) &&
        number(1, 0) < number(0, 0) && number(2, 0) > number(1, 0))
      rows_.erase(rows_.begin());  // SimVascular's
  }

  [[nodiscard]] Waveform waveform(const std::string& choice) const {
    const auto [time, flow] = choice.empty() ? likely_columns() : chosen_columns(choice);
    Waveform found;
    if (headings_.size() > 2 || time != 0)
      found.notes.push_back(fmt::format("the time is taken from {}, and the flow rate from {}",
                                        describe(time), describe(flow)));
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const auto& [cells, line] = rows_[row];
      if (cells.size() > headings_.size() || cells.size() <= std::max(time, flow))
        refuse("line {} has {}, but the table has {}", line, counted(cells.size(), "column"),
               headings_.size());
      for (const std::size_t column : {time, flow}) {
        if (!std::isfinite(number(row, column)))
          refuse("line {}: {} is not a finite number", line, quote(cells[column]));
      }
      found.times.push_back(number(row, time));
      found.values.push_back(number(row, flow));
    }
    if (rows_.size() < 3) refuse("a waveform takes at least 3 rows, and this has {}", rows_.size());
    if (is_pandas_heading(rows_[0].cells)) settle_first_row(found);
    const auto stop = std::ranges::adjacent_find(found.times, std::greater_equal());
    if (stop != found.times.end())
      refuse("line {}: the time does not increase; it must be in order, and {} was taken for it",
             rows_.end()[stop + 1 - found.times.end()].line, describe(time));
    return found;
  }

 private:
  using Columns = std::array<std::size_t, 2>;  ///< Of the time and the flow rate

  /// NaN if the cell is no number.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const {
    const Cells& cells = rows_[row].cells;
    return column < cells.size() ? parse_decimal(cells[column]).value_or(std::nan(""))
                                 : std::nan("");
  }

  [[nodiscard]] std::string describe(std::size_t column) const {
    return fmt::format("column {}{}", column + 1,
                       headings_[column].empty() ? "" : " " + quote(headings_[column]));
  }

  /// The first row may be a heading.
  [[nodiscard]] bool increases(std::size_t column) const {
    for (std::size_t row = 2; row < rows_.size(); ++row) {
      if (!(number(row, column) > number(row - 1, column))) return false;
    }
    return true;
  }

  [[nodiscard]] Columns likely_columns() const {
    std::vector<std::size_t> columns(headings_.size());
    std::iota(columns.begin(), columns.end(), 0);
    if (columns.size() > 2 && headings_[0].empty() && !headings_[1].empty())
      columns.erase(columns.begin());  // pandas's index
    const auto only = [&](const auto& suits) -> std::optional<std::size_t> {
      if (std::ranges::count_if(columns, suits) != 1) return std::nullopt;
      return *std::ranges::find_if(columns, suits);
    };
    std::optional<std::size_t> time = only([&](std::size_t i) { return names_time(headings_[i]); });
    std::optional<std::size_t> flow = only([&](std::size_t i) { return names_flow(headings_[i]); });
    if (columns.size() == 2) {
      if (!time) time = only([&](std::size_t i) { return flow ? i != *flow : increases(i); });
      time = time.value_or(columns[0]);
      flow = columns[0] + columns[1] - *time;
      if (names_other_quantity(headings_[*flow]))
        refuse("{} does not seem to be a flow rate; if it is, add --columns {},{}", describe(*flow),
               *time + 1, *flow + 1);
    }
    if (!time || !flow)
      refuse(
          "it has {}, and no headings tell which two are meant; add --columns TIME,FLOW, with "
          "their headings or their numbers from 1",
          counted(headings_.size(), "column"));
    return {*time, *flow};
  }

  [[nodiscard]] Columns chosen_columns(const std::string& choice) const {
    const Cells words = split(choice, ',');
    if (words.size() != 2)
      refuse("--columns {} needs the form TIME,FLOW, such as 1,3", quote(choice));
    Columns columns{};
    std::ranges::transform(words, columns.begin(), [&](const std::string& word) {
      for (std::size_t i = 0; i < headings_.size(); ++i) {
        const bool is_named = !parse_number(word) && !simplified(word).empty() &&
                              (simplified(word) == simplified(headings_[i]) ||
                               simplified(word) == without_unit(headings_[i]));
        if (is_named || trim(word) == std::to_string(i + 1)) return i;
      }
      refuse("--columns names {}, which is none of its {}", quote(word),
             counted(headings_.size(), "column"));
    });
    if (columns[0] == columns[1]) refuse("--columns names {} twice", describe(columns[0]));
    return columns;
  }

  /// A first row of 0, 1, ... is pandas's heading unless it lies on the curve.
  void settle_first_row(Waveform& found) const {
    double largest_step = 0;
    for (std::size_t i = 2; i < found.values.size(); ++i)
      largest_step = std::max(largest_step, std::abs(found.values[i] - found.values[i - 1]));
    const bool is_on_curve = found.times[0] < found.times[1] &&
                             std::abs(found.values[1] - found.values[0]) <= 2 * largest_step;
    found.notes.push_back(
        fmt::format("line {} is taken {}", rows_[0].line,
                    is_on_curve ? "as a row; if it only numbers the columns, remove it"
                                : "to number the columns; if it is a row, write 0.0 for its 0"));
    if (is_on_curve) return;
    found.times.erase(found.times.begin());
    found.values.erase(found.values.begin());
  }

  std::vector<FlowRow> rows_;
  Cells headings_;  ///< They are empty if the table has none.
};

}  // namespace

Waveform parse_waveform(std::string_view bytes, const std::string& columns) {
  std::string text = decode_text(bytes);
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  return FlowTable(text).waveform(columns);
}

}  // namespace fsi_analytic
