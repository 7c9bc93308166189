#include "formats/csv/waveform.hpp"

#include <algorithm>
#include <cmath>

#include "formats/csv/rows.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

bool is_sample(const std::vector<std::string>& cells) {
  return cells.size() >= 2 && parse_decimal(cells[0]) && parse_decimal(cells[1]);
}

/// The first that makes some row a pair of numbers. Blanks go before commas, which may be decimal.
char waveform_separator(std::string_view text) {
  for (const char separator : {'\t', ';', '|', ' ', ','}) {
    try {
      CsvReader reader(text, separator);
      for (std::vector<std::string> cells; reader.next(cells);) {
        if (is_sample(cells) && !cells[0].ends_with(',')) return separator;
      }
    } catch (const InputError&) {
      continue;  // Quotation marks pair up only with the right separator.
    }
  }
  refuse("found no row of two numbers; give a text file with the time and the flow rate in each");
}

}  // namespace

Waveform parse_waveform(std::string_view bytes) {
  std::string text = decode_text(bytes);
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  CsvReader reader(text, waveform_separator(text));
  Waveform waveform;
  std::vector<std::size_t> lines;
  std::size_t lacks_time = 0;  // The line above the first row, if it is a damaged row
  for (std::vector<std::string> cells; reader.next(cells);) {
    if (lines.empty() && !parse_decimal(cells[0])) {
      const bool has_value = cells.size() == 2 && parse_decimal(cells[1]);
      lacks_time = has_value ? reader.line() : 0;
      continue;
    }
    if (lacks_time > 0)
      refuse("line {} has a flow rate but no time; correct it, or start a heading with #",
             lacks_time);
    if (cells.size() != 2)
      refuse("line {} has {}; keep only the time and the flow rate", reader.line(),
             counted(cells.size(), "column"));
    for (const std::string& cell : cells) {
      if (!std::isfinite(parse_decimal(cell).value_or(std::nan(""))))
        refuse("line {}: {} is not a finite number", reader.line(), quote(cell));
    }
    waveform.times.push_back(*parse_decimal(cells[0]));
    waveform.values.push_back(*parse_decimal(cells[1]));
    lines.push_back(reader.line());
  }
  if (lines.size() > 2 && waveform.times[0] == static_cast<double>(lines.size() - 1) &&
      waveform.times[1] < waveform.times[0]) {
    waveform.times.erase(waveform.times.begin());
    waveform.values.erase(waveform.values.begin());
    lines.erase(lines.begin());
  }
  if (lines.size() < 3) refuse("a waveform takes at least 3 rows, and this has {}", lines.size());
  for (std::size_t i = 1; i < lines.size(); ++i) {
    if (waveform.times[i] <= waveform.times[i - 1])
      refuse("line {}: the time does not increase; it must be the first column, in order",
             lines[i]);
  }
  return waveform;
}

}  // namespace fsi_analytic
