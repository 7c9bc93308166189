#include "report/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/escape.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string latex_cell(const std::string& cell) {
  static const Regex power("(-?[0-9.]+)e\\+?(-?)0*([0-9]+)");
  return power.match(cell) ? power.replace(cell, "$$$1 \\times 10^{$2$3}$$") : escape_latex(cell);
}

std::string latex_row(Table::Row row) {
  std::ranges::transform(row, row.begin(), latex_cell);
  // The braces keep a leading [ or * from becoming an argument of the \\ before it.
  return "{}" + join(row, " & ") + " \\\\\n";
}

}  // namespace

std::string Table::text() const {
  std::vector<Row> lines = rows;
  if (!header.empty()) lines.insert(lines.begin(), header);
  std::vector<std::size_t> widths(alignment.size());
  for (const Row& row : lines) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max<std::size_t>(
          widths[i], std::ranges::count_if(row[i], [](char c) { return (c & 0xC0) != 0x80; }));
    }
  }
  std::string result;
  for (const Row& row : lines) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      line += alignment[i] == 'l' ? fmt::format("{:<{}}  ", row[i], widths[i])
                                  : fmt::format("{:>{}}  ", row[i], widths[i]);
    }
    result += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return result;
}

std::string Table::html() const {
  const auto cells = [&](const Row& row, std::string_view tag) {
    std::string line = "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      line += fmt::format("<{0} class=\"{1}\">{2}</{0}>", tag, alignment[i], escape_xml(row[i]));
    return line + "</tr>\n";
  };
  std::string result =
      "<div class=\"scrolls\"><table>\n" + (header.empty() ? "" : cells(header, "th"));
  for (const Row& row : rows) result += cells(row, "td");
  return result + "</table></div>\n";
}

std::string Table::latex() const {
  std::string result =
      "\\begin{tabular}{" + alignment + "}\n\\hline\n" + latex_row(header) + "\\hline\n";
  for (const Row& row : rows) result += latex_row(row);
  return result + "\\hline\n\\end{tabular}\n";
}

std::string scientific(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.3e}", value);
}

std::string short_number(double value, int digits) {
  return std::isnan(value) ? "-" : fmt::format("{:.{}g}", value + 0.0, digits);
}

}  // namespace fsi_analytic
