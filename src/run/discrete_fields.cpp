#include "run/discrete_fields.hpp"

#include <numbers>

namespace fsi_analytic {

void DiscreteFields::move_nodes(std::span<const double> displacement, double factor) {
  for (std::size_t i = 0; i < displacement.size(); ++i)
    points[i / 3][i % 3] += factor * displacement[i];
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

std::vector<Vec3> sites_of(const DiscreteFields& discrete, const FieldValues& field) {
  return field.on_cells ? centroids_of(measure_cells(discrete)) : discrete.points;
}

}  // namespace fsi_analytic
