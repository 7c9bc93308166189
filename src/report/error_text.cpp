#include "report/error_text.hpp"

#include <set>

#include "report/table.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

std::string describe_window(const ErrorReport& report) {
  const std::string kind = report.options.nodal ? ", from the interpolant" : "";
  if (std::isnan(report.to)) return "Norms" + kind;
  if (report.from == report.to) return fmt::format("Norms at t = {:.10g}{}", report.to, kind);
  return fmt::format("Space-time norms over ({:.10g}, {:.10g}]{}", report.from, report.to, kind);
}

std::string error_text(const ErrorReport& report) {
  Table table{{"quantity", "L2", "relative", "H1", "relative", "max", "relative"}, {}, "lrrrrrr"};
  for (const auto& [quantity, errors] : report.errors) {
    Table::Row& row = table.rows.emplace_back(Table::Row{traits(quantity).name});
    for (const Norm norm : all_norms)
      row.insert(row.end(), {scientific(errors.norms.absolute[slot(norm)]),
                             scientific(errors.norms.relative[slot(norm)])});
  }
  std::string text = fmt::format("{}; h = {}, dt = {}\n{}", describe_window(report),
                                 short_number(report.h), short_number(report.dt, 6), table.text());
  for (const std::string& hint : report.hints) text += "Hint: " + hint + "\n";

  return text;
}

std::string steps_text(const ErrorReport& report) {
  Table table{{"time"}, {}, std::string(report.errors.size() + 1, 'r')};
  for (const auto& [quantity, errors] : report.errors)
    table.header.push_back(traits(quantity).name);
  for (const auto& [time, norms] : report.steps) {
    Table::Row& row = table.rows.emplace_back(Table::Row{short_number(time, 8)});
    for (const auto& [quantity, errors] : report.errors)
      row.push_back(scientific(
          norms.contains(quantity) ? norms.at(quantity).absolute[slot(Norm::l2)] : no_value));
  }
  return "L2 norms at each instant\n" + table.text();
}

std::string describe_sources(const Run& run) {
  Table table{{}, {}, "lll"};
  for (const auto& [quantity, source] : run.quantities()) {
    table.rows.push_back(
        {table.rows.empty() ? "Matched" : "", traits(quantity).name,
         source.describe() +
             (quantity == Quantity::mesh_displacement ? ", to move the mesh" : "")});
  }
  std::set<std::string> origins;
  for (std::size_t i = 0; i < run.series().size(); ++i) {
    if (run.is_measured(i)) origins.insert(run.series()[i].origin_of_times);
  }
  std::string text =
      fmt::format("{}Times    {}\n", table.text(), join({origins.begin(), origins.end()}, "; "));
  for (const std::string& assumption : run.assumptions) text += "Note     " + assumption + "\n";
  return text;
}

}  // namespace fsi_analytic
