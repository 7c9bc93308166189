// Splits delimited text into rows of cells.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

/// A cell as a number, with a decimal point or comma.
std::optional<double> parse_decimal(std::string cell);

/// Whether a row is 0, 1, ..., as pandas heads columns that have no names. The column of its index
/// has an empty heading.
bool is_pandas_heading(const std::vector<std::string>& cells);

class CsvReader {
 public:
  /// A space as the separator stands for any run of blanks.
  CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Reads the next row that is neither empty nor a # comment. Cells are trimmed and unquoted, and
  /// empty ones at the end are dropped. Returns false at the end of the text.
  bool next(std::vector<std::string>& cells);

  /// The number of the line just read.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  std::string next_cell();

  std::string_view rest_;
  char separator_;
  std::size_t line_ = 0;
};

}  // namespace fsi_analytic
