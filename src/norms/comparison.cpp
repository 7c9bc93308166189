#include "norms/comparison.hpp"

#include <deque>

#include "norms/cell_integrals.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t comparison_grain = 4096;

/// At single sites, each with its weight.
Sums compare_at(const Model& model, const DiscreteFields& discrete, const FieldValues& field,
                std::span<const Vec3> sites, std::span<const CellMeasure> weights) {
  const std::size_t width = traits(field.quantity).components;
  Sums sums;
  for (std::size_t first = 0; first < sites.size(); first += comparison_grain) {
    const auto some = sites.subspan(first, std::min(comparison_grain, sites.size() - first));
    const std::vector<double> exact =
        exact_values(model, field.quantity, discrete.conventions, some, discrete.time);
    for (std::size_t i = 0; i < some.size(); ++i) {
      const double* found = &field.values[(first + i) * width];
      double square = 0;
      double exact_square = 0;
      for (std::size_t c = 0; c < width; ++c) {
        square += (found[c] - exact[i * width + c]) * (found[c] - exact[i * width + c]);
        exact_square += exact[i * width + c] * exact[i * width + c];
      }
      const double error = width == 1 ? found[0] - exact[i] : std::sqrt(square);
      const double size = weights.empty() ? 0 : weights[first + i].size;
      sums.add({size,
                width == 1 ? error : 0,
                width == 1 ? 0 : size * square,
                size * exact_square,
                0,
                0,
                {error, error},
                std::sqrt(exact_square)});
    }
  }
  return sums;
}

/// Continues the nodes and values into polytopes, and shares the elements among the threads.
std::vector<Sums> integrate(const Model& model, const DiscreteFields& discrete,
                            std::vector<NodalField> fields) {
  const Subdomain& subdomain = *discrete.subdomain;
  std::span<const Vec3> points = discrete.points;
  std::deque<std::vector<double>> extended;
  if (subdomain.split) {
    const auto extend = [&](std::span<const double> values) -> const std::vector<double>& {
      subdomain.split->extend(extended.emplace_back(values.begin(), values.end()),
                              values.size() / discrete.points.size());
      return extended.back();
    };
    for (NodalField& field : fields) field.values = extend(field.values);
    points = {
        reinterpret_cast<const Vec3*>(extend({points.data()->data(), 3 * points.size()}).data()),
        subdomain.split->mesh.points.size()};
  }
  const std::size_t cells = subdomain.elements().types.size();
  std::vector<std::vector<Sums>> parts((cells + comparison_grain - 1) / comparison_grain);
  parallel_for(cells, comparison_grain, [&](std::size_t first, std::size_t count) {
    parts[first / comparison_grain] = integrate_cells(
        model, discrete, points, fields, static_cast<Index>(first), static_cast<Index>(count));
  });
  std::vector<Sums> sums(fields.size());
  for (const auto& part : parts) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(part[i]);
  }
  return sums;
}

}  // namespace

std::vector<Sums> compare(const Model& model, const DiscreteFields& discrete) {
  std::vector<Sums> sums;
  std::vector<NodalField> nodal;
  std::vector<CellMeasure> measures;
  for (const FieldValues& field : discrete.fields) {
    if (field.on_cells) {
      if (measures.empty()) measures = measure_cells(discrete);
      sums.push_back(compare_at(model, discrete, field, centroids_of(measures), measures));
      sums.back().slope = std::nan("");
    } else {
      sums.push_back(compare_at(model, discrete, field, discrete.points, {}));
      nodal.push_back({field.quantity, field.values,
                       is_pressure(field.quantity) ? sums.back().range.middle() : 0});
    }
  }
  if (nodal.empty()) return sums;
  const std::vector<Sums> integrals = integrate(model, discrete, nodal);
  for (std::size_t i = 0, next = 0; i < sums.size(); ++i) {
    if (!discrete.fields[i].on_cells) sums[i].add(integrals[next++]);
  }
  return sums;
}

std::vector<double> error_by_cell(const Model& model, const DiscreteFields& discrete,
                                  const FieldValues& field) {
  const Subdomain& subdomain = *discrete.subdomain;
  std::vector<double> by_element(subdomain.elements().types.size());
  integrate(model, discrete, {{field.quantity, field.values, 0, by_element}});
  std::vector<double> squares(subdomain.mesh.types.size());
  for (std::size_t i = 0; i < by_element.size(); ++i)
    squares[subdomain.split ? subdomain.split->parents[i] : i] += by_element[i];
  const std::vector<CellMeasure> measures = measure_cells(discrete);
  for (std::size_t cell = 0; cell < squares.size(); ++cell) {
    squares[cell] = measures[cell].size > 0
                        ? std::sqrt(squares[cell] / (measures[cell].size * subdomain.depth))
                        : 0;
  }
  return squares;
}

}  // namespace fsi_analytic
