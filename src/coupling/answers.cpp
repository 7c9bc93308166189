#include "coupling/answers.hpp"

#include <numbers>
#include <numeric>

#include "norms/quantity_total.hpp"

namespace fsi_analytic {
namespace {

/// The integrals over the vertices at one instant.
Sums pointwise_sums(const VertexValues& error, const VertexValues& exact,
                    const InterfaceMesh& mesh) {
  Sums sums{.slope = no_value};
  for (std::size_t i = 0; i < error.size(); ++i) {
    const double area = mesh.areas[i] / mesh.depth;
    sums.size += area;
    sums.spread += area * dot(error[i], error[i]);
    sums.exact += area * dot(exact[i], exact[i]);
    sums.range.add(norm(error[i]));
    sums.exact_peak = std::max(sums.exact_peak, norm(exact[i]));
  }
  return sums;
}

/// The root mean square of the exact data over the interface and a period.
double size_over_period(const Answers& answers, DataKind kind) {
  constexpr int instants = 8;
  double mean_square = 0;
  for (int i = 1; i <= instants; ++i) {
    // Multiples of the golden ratio fall in step with no harmonic.
    const double time = i * std::numbers::phi * answers.exact.model.family->period();
    const VertexValues exact = answers.per_area(answers.exact.values(kind, time, time));
    const Sums sums = pointwise_sums(exact, exact, answers.exact.mesh);
    mean_square += sums.exact / sums.size / instants;
  }
  return std::sqrt(mean_square);
}

ErrorReport report_without_errors(const Answers& answers) {
  const std::vector<TimeWindow>& windows = answers.transcript.windows;
  const double step = (windows.back().end - windows[0].start) / static_cast<double>(windows.size());
  return {.name = answers.role.partner,
          .parameters = answers.exact.model.parameters,
          .h = answers.exact.mesh.h,
          .dt = step,
          .spacing = step,
          .from = windows[0].start,
          .to = windows.back().end};
}

}  // namespace

VertexValues Answers::per_area(VertexValues values) const {
  for (std::size_t i = 0; role.read.kind == DataKind::force && i < values.size(); ++i)
    values[i] = values[i] / exact.mesh.areas[i];
  return values;
}

ErrorReport Answers::measure() const {
  ErrorReport report = report_without_errors(*this);
  // Increments are added up, from the exact displacement at the start.
  const bool adds_up = role.read.kind == DataKind::increment;
  const DataKind kind = adds_up ? DataKind::displacement : role.read.kind;
  VertexValues error(exact.mesh.vertices.size());
  NormSum judged;
  NormSum pointwise;
  bool is_zero = true;
  for (const auto& [start, end, answer, iterations] : transcript.windows) {
    if (report.failures.empty() && !std::isfinite(sum_of_squares(answer)))
      report.failures.push_back(fmt::format("the {} from {} is not finite at t = {:.6g}",
                                            role.read.data, role.partner, end));
    is_zero &= sum_of_squares(answer) == 0;
    const VertexValues right = per_area(exact.values(kind, start, end));
    error = adds_up ? difference(error, difference(expected(start, end), answer))
                    : difference(per_area(answer), right);
    Sums sums = pointwise_sums(error, right, exact.mesh);
    pointwise.add(sums, 0, end - start);
    if (is_load(kind)) {
      sums.spread = std::pow(length_of(moments_.of(error)), 2);
      sums.exact = std::pow(length_of(moments_.of(right)), 2);
    }
    judged.add(sums, 0, end - start);
    NormSum instant;
    instant.add(sums, 0, 1);
    report.steps[end][quantity()] = instant.norms();
  }
  const InterfaceMesh& mesh = exact.mesh;
  report.errors[quantity()] = {
      .norms = report.failures.empty() ? judged.norms() : Norms{},
      .source = fmt::format("{} on {}, from {}", role.read.data, role.read.mesh, role.partner),
      .cells = mesh.faces,
      .volume = std::reduce(mesh.areas.begin(), mesh.areas.end()) / mesh.depth,
      .h = mesh.h,
      .at_nodes = pointwise.norms().relative[slot(Norm::l2)],
      .scaled = judged.scaled_error(size_over_period(*this, kind)),
      .is_zero = is_zero};
  return report;
}

std::vector<Column> Answers::columns(
    const std::function<std::vector<VertexValues>(const TimeWindow&)>& data_in) const {
  std::vector<Column> columns;
  // Where the first data do not fit the partner's initial state, its first answers are a shock.
  // A scheme of three levels and a rate of the motion remember that for three windows.
  constexpr std::size_t shocked = 3;
  const std::span windows =
      std::span(transcript.windows).subspan(std::min(shocked, transcript.windows.size() / 2));
  for (std::size_t n = 0; n < windows.size(); ++n) {
    const TimeWindow& window = windows[n];
    const std::vector<VertexValues> sets = data_in(window);
    for (std::size_t j = 0; j < sets.size(); ++j) {
      const Column moments = std::sqrt(window.end - window.start) * moments_.of(per_area(sets[j]));
      if (n == 0) columns.emplace_back(moments.size() * windows.size());
      columns[j][std::slice(n * moments.size(), moments.size(), 1)] = moments;
    }
  }
  return columns;
}

}  // namespace fsi_analytic
