#include "formats/csv/rows.hpp"

#include <array>

#include "support/errors.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Spreadsheets and word processors put in no-break spaces and typographic minus signs.
std::string plain(std::string cell) {
  using Swap = std::pair<std::string_view, std::string_view>;
  for (const auto& [from, to] : {Swap{"\xC2\xA0", " "}, Swap{"\xE2\x88\x92", "-"}}) {
    for (auto at = cell.find(from); at != std::string::npos; at = cell.find(from, at))
      cell.replace(at, from.size(), to);
  }
  return std::string(trim(cell));
}

/// A spreadsheet's failed cell, such as #N/A, #DIV/0! or #####, starts a row of data.
bool is_comment(std::string_view line) {
  if (!line.starts_with('#')) return false;
  static const Regex failed_cell(
      R"(^#((N/[ADB]|NV|[^ a-z,;\t\r\n]+[!?])([,;|\t\r\n]| +[-+.0-9#]|$)|##+[,;|\t]))");
  constexpr std::size_t longest = 32;
  return !failed_cell.search(line.substr(0, longest));
}

}  // namespace

std::string CsvReader::next_cell() {
  while (rest_.starts_with(' ') || (separator_ != '\t' && rest_.starts_with('\t')))
    rest_.remove_prefix(1);
  std::string cell;
  for (bool first = true; rest_.starts_with('"'); first = false) {
    const auto close = rest_.find('"', 1);
    if (close == std::string_view::npos) refuse("line {}: a quotation mark is never closed", line_);
    cell += rest_.substr(first ? 1 : 0,
                         first ? close - 1 : close);  // Two marks in a row stand for one.
    rest_.remove_prefix(close + 1);
  }
  const std::array stops{separator_, separator_ == ' ' ? '\t' : separator_, '\r', '\n'};
  const std::string_view unquoted =
      rest_.substr(0, rest_.find_first_of(std::string_view(stops.data(), stops.size())));
  rest_.remove_prefix(unquoted.size());
  return plain(cell += unquoted);
}

bool CsvReader::next(std::vector<std::string>& cells) {
  constexpr std::size_t max_columns = 10'000;
  cells.clear();
  while (cells.empty() && !rest_.empty()) {
    ++line_;
    if (is_comment(rest_)) rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_of("\r\n")));
    for (bool more = true; more;) {
      cells.push_back(next_cell());
      if (cells.size() > max_columns)
        refuse("line {}: more than the limit of {} columns", line_, max_columns);
      more = !rest_.empty() && rest_.front() != '\r' && rest_.front() != '\n';
      rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
  }
  return !cells.empty();
}

bool is_pandas_heading(const std::vector<std::string>& cells) {
  const std::size_t first = cells[0].empty() ? 1 : 0;
  for (std::size_t i = first; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i - first)) return false;
  }
  return cells.size() >= first + 2;
}

std::optional<double> parse_decimal(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

}  // namespace fsi_analytic
