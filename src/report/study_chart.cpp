#include "report/study_chart.hpp"

#include <algorithm>
#include <cmath>

#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// The expected order; or else the observed one, to the nearest half.
double reference_order(const Verification& study, const ErrorCurve& curve) {
  for (const Expectation& expected : study.options.expectations) {
    if (expected.name() == curve.name()) return expected.order;
  }
  double order = 0;
  for (std::size_t i = 0; i < curve.pairwise.size(); ++i) {
    if (!curve.flat[i] && !std::isnan(curve.pairwise[i])) order = curve.pairwise[i];
  }
  return std::round(2 * order) / 2;
}

void add_curve(Chart& chart, const Verification& study, const ErrorCurve& curve,
               const std::string& label) {
  Line line{
      fmt::format("{}, {}", label, curve.exact ? "exact" : "order " + order_text(curve.fitted)),
      {},
      chart.lines.size(),
      false,
      true,
      {false}};
  for (std::size_t i = 0; i < curve.sizes.size(); ++i)
    line.points.push_back({curve.sizes[i], curve.errors[i]});
  line.hollow.insert(line.hollow.end(), curve.flat.begin(), curve.flat.end());
  if (const double order = reference_order(study, curve); order > 0 && !curve.exact)
    chart.slopes.emplace_back(chart.lines.size(), order);
  chart.lines.push_back(std::move(line));
}

/// One line for each value of the size that is held fixed.
void add_grid_lines(Chart& chart, const Verification& study, Quantity quantity) {
  const auto held = [&](const ErrorReport& run) {
    return study.against == Abscissa::h ? run.dt : run.h;
  };
  const auto label = [&](double value) {
    return fmt::format("{} = {:.3g}", study.against == Abscissa::h ? "dt" : "h", value);
  };
  std::vector<double> levels{held(study.runs[study.sequence[0]])};
  add_curve(chart, study, *study.find(quantity, Norm::l2), label(levels[0]));
  for (const ErrorReport& run : study.runs) {
    const std::size_t line =
        std::ranges::find_if(levels, [&](double level) { return same_level(level, held(run)); }) -
        levels.begin();
    if (line == levels.size()) {
      levels.push_back(held(run));
      chart.lines.push_back({label(held(run)), {}, line, false, true});
    }
    if (line > 0)
      chart.lines[line].points.push_back(
          {study.size(run, quantity), run.errors.at(quantity).norms.absolute[slot(Norm::l2)]});
  }
}

}  // namespace

std::string norm_label(Norm norm) { return std::array{"L2", "H1", "max"}[slot(norm)]; }

std::string order_text(double order) {
  return std::isnan(order) ? "-" : fmt::format("{:.2f}", order);
}

Chart quantity_chart(const Verification& study, Quantity quantity) {
  const bool grid = study.kind == StudyKind::grid;
  Chart chart{traits(quantity).name,
              study.against == Abscissa::h ? "Cell size h" : "Time step dt",
              grid ? "L2 error" : "Error",
              {true, true}};
  if (study.find(quantity)->is_of_changes()) chart.y_label = "Change from the run before";
  if (grid) add_grid_lines(chart, study, quantity);
  for (const Norm norm : {Norm::l2, Norm::h1}) {
    if (const ErrorCurve* curve = study.find(quantity, norm); curve != nullptr && !grid)
      add_curve(chart, study, *curve, norm_label(norm));
  }
  return chart;
}

}  // namespace fsi_analytic
