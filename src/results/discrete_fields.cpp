#include "results/discrete_fields.hpp"

#include <numbers>
#include "mesh/coincidence.hpp"
#include "mesh/element/basis.hpp"

namespace fsi_analytic {

double rounding_of(std::span<const double> values, bool single_precision) {
  std::size_t digits = 0;
  for (std::size_t i = 0; i < values.size(); i += (values.size() / 200) / 3 * 3 + 1) {
    const std::string text = single_precision ? fmt::format("{}", static_cast<float>(values[i]))
                                              : fmt::format("{}", values[i]);
    const std::string mantissa = text.substr(0, text.find('e'));
    const auto first = mantissa.find_first_of("123456789");
    if (first != std::string::npos)
      digits = std::max<std::size_t>(
          digits, std::ranges::count_if(mantissa.substr(first), [](char c) { return c != '.'; }));
  }
  const double of_type = single_precision ? float32_rounding : float64_rounding;
  return digits >= 4 && digits < 15
             ? std::max(of_type, 0.5 * std::pow(10.0, 1 - static_cast<double>(digits)))
             : of_type;
}

std::vector<CellMeasure> measure_cells(const DiscreteFields& discrete) {
  Mesh moved = discrete.subdomain->mesh;
  moved.points = discrete.points;
  std::vector<CellMeasure> measures = measure_cells(moved);
  for (CellMeasure& measure : measures) {
    measure.size /= discrete.subdomain->depth;
    if (const Placement* tube = discrete.subdomain->revolved_about)
      measure.size *= 2 * std::numbers::pi * tube->distance(measure.centroid);
  }
  return measures;
}

std::vector<Vec3> transfer(const Mesh& from, std::span<const double> values, const Mesh& to) {
  const std::vector<Index> twins = match_points(to.points, from.points, rounding_tolerance(to));
  std::vector<Vec3> result(twins.size());
  for (std::size_t node = 0; node < twins.size(); ++node) {
    if (twins[node] >= 0) std::copy_n(&values[3 * twins[node]], 3, result[node].begin());
  }
  for (Index cell = 0; cell < to.cell_count(); ++cell) {
    const auto nodes = to.nodes(cell);
    const auto corners = to.corners(cell);
    if (std::ranges::any_of(corners, [&](Index corner) { return twins[corner] < 0; })) {
      refuse(
          "the fluid's mesh displacement is on another mesh; to do without it, add --field "
          "fluid.displacement=none");
    }
    for (std::size_t i = corners.size(); i < nodes.size(); ++i) {
      if (twins[nodes[i]] >= 0) continue;
      const Tabulation& weights = corner_weights(to.element(cell));
      result[nodes[i]] = {};
      for (std::size_t c = 0; c < corners.size(); ++c)
        result[nodes[i]] += weights.value(c, i) * result[corners[c]];
    }
  }
  return result;
}

std::vector<Vec3> sites_of(const DiscreteFields& discrete, const FieldValues& field) {
  return field.on_cells ? centroids_of(measure_cells(discrete)) : discrete.points;
}

}  // namespace fsi_analytic
