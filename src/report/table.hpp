// A table of text, in each form that we write. Every cell is escaped.
#pragma once

#include <string>
#include <vector>

namespace fsi_analytic {

struct Table {
  using Row = std::vector<std::string>;

  /// Aligned columns for a terminal.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string html() const;
  /// A tabular environment that needs no package.
  [[nodiscard]] std::string latex() const;

  Row header;  ///< May be empty.
  std::vector<Row> rows;
  /// "l" or "r" for each column
  std::string alignment;
};

/// Four digits, such as 1.234e-05, or a dash for NaN.
std::string scientific(double value);
/// Up to `digits` digits, or a dash for NaN.
std::string short_number(double value, int digits = 4);

}  // namespace fsi_analytic
