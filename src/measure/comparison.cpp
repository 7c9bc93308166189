#include "measure/comparison.hpp"

#include <deque>

#include "measure/cell_integrals.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t comparison_grain = 4096;

/// At single sites, each with its weight.
Sums compare_at(const Model& model, const Observation& observation, const FieldValues& field,
                std::span<const Vec3> sites, std::span<const CellMeasure> weights) {
  const std::size_t width = traits(field.quantity).components;
  Sums sums;
  for (std::size_t first = 0; first < sites.size(); first += comparison_grain) {
    const auto some = sites.subspan(first, std::min(comparison_grain, sites.size() - first));
    const std::vector<double> exact =
        exact_values(model, field.quantity, observation.conventions, some, observation.time);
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
std::vector<Sums> integrate(const Model& model, const Observation& observation,
                            std::vector<NodalField> fields) {
  const Piece& piece = *observation.piece;
  std::span<const Vec3> points = observation.points;
  std::deque<std::vector<double>> extended;
  if (piece.split) {
    const auto extend = [&](std::span<const double> values) -> const std::vector<double>& {
      piece.split->extend(extended.emplace_back(values.begin(), values.end()),
                          values.size() / observation.points.size());
      return extended.back();
    };
    for (NodalField& field : fields) field.values = extend(field.values);
    points = {
        reinterpret_cast<const Vec3*>(extend({points.data()->data(), 3 * points.size()}).data()),
        piece.split->mesh.points.size()};
  }
  const std::size_t cells = piece.elements().types.size();
  std::vector<std::vector<Sums>> parts((cells + comparison_grain - 1) / comparison_grain);
  parallel_for(cells, comparison_grain, [&](std::size_t first, std::size_t count) {
    parts[first / comparison_grain] = integrate_cells(
        model, observation, points, fields, static_cast<Index>(first), static_cast<Index>(count));
  });
  std::vector<Sums> sums(fields.size());
  for (const auto& part : parts) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(part[i]);
  }
  return sums;
}

std::vector<Vec3> centroids_of(const std::vector<CellMeasure>& measures) {
  std::vector<Vec3> centroids(measures.size());
  std::ranges::transform(measures, centroids.begin(), &CellMeasure::centroid);
  return centroids;
}

}  // namespace

std::vector<Sums> compare(const Model& model, const Observation& observation) {
  std::vector<Sums> sums;
  std::vector<NodalField> nodal;
  std::vector<CellMeasure> measures;
  for (const FieldValues& field : observation.fields) {
    if (field.on_cells) {
      if (measures.empty()) measures = measure_cells(observation);
      sums.push_back(compare_at(model, observation, field, centroids_of(measures), measures));
      sums.back().slope = std::nan("");
    } else {
      sums.push_back(compare_at(model, observation, field, observation.points, {}));
      nodal.push_back({field.quantity, field.values,
                       is_pressure(field.quantity) ? sums.back().range.middle() : 0});
    }
  }
  if (nodal.empty()) return sums;
  const std::vector<Sums> integrals = integrate(model, observation, nodal);
  for (std::size_t i = 0, next = 0; i < sums.size(); ++i) {
    if (!observation.fields[i].on_cells) sums[i].add(integrals[next++]);
  }
  return sums;
}

std::vector<double> error_by_cell(const Model& model, const Observation& observation,
                                  const FieldValues& field) {
  const Piece& piece = *observation.piece;
  std::vector<double> by_element(piece.elements().types.size());
  integrate(model, observation, {{field.quantity, field.values, 0, by_element}});
  std::vector<double> squares(piece.mesh.types.size());
  for (std::size_t i = 0; i < by_element.size(); ++i)
    squares[piece.split ? piece.split->parents[i] : i] += by_element[i];
  const std::vector<CellMeasure> measures = measure_cells(observation);
  for (std::size_t cell = 0; cell < squares.size(); ++cell) {
    squares[cell] = measures[cell].size > 0
                        ? std::sqrt(squares[cell] / (measures[cell].size * piece.depth))
                        : 0;
  }
  return squares;
}

std::vector<Vec3> sites_of(const Observation& observation, const FieldValues& field) {
  return field.on_cells ? centroids_of(measure_cells(observation)) : observation.points;
}

}  // namespace fsi_analytic
