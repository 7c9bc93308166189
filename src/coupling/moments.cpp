#include "coupling/moments.hpp"

#include <numbers>

namespace fsi_analytic {
namespace {

Column root_areas_of(const InterfaceMesh& mesh) {
  return std::sqrt(Column(mesh.areas.data(), mesh.areas.size()) / mesh.depth);
}

/// Their number depends on the case alone, so that all levels of a study have the same norm.
std::vector<Column> smooth_functions(const Model& model, const InterfaceMesh& mesh) {
  const Placement& placement = model.placement;
  const double length = model.parameters.geometry.length;
  // They reach three half waves beyond the solution's own wave along the axis.
  const double half_waves =
      model.family->wavenumbers(Region::fluid).along * length / std::numbers::pi;
  const int modes = std::clamp(static_cast<int>(std::lround(half_waves)) + 4, 6, 40);
  const Column weights = root_areas_of(mesh);
  std::vector<Column> functions(3 * modes, weights);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Vec3 outwards = unit(placement.offset(mesh.vertices[i]));
    const std::array around{1.0, dot(outwards, placement.transverse),
                            dot(outwards, placement.binormal)};
    const double angle = std::numbers::pi * placement.axial(mesh.vertices[i]) / length;
    for (int k = 0; k < modes; ++k) {
      for (int j = 0; j < 3; ++j) functions[3 * k + j][i] *= std::cos(k * angle) * around[j];
    }
  }
  return functions;
}

}  // namespace

Subspace::Subspace(const std::vector<Column>& columns) {
  constexpr double dependent = 1e-5;  // Coordinates with six digits leave this much of a column.
  double largest = 0;
  for (const Column& column : columns) largest = std::max(largest, length_of(column));
  for (const Column& column : columns) {
    const Column rest = remainder(remainder(column));  // The second pass removes the rounding.
    if (length_of(rest) > dependent * largest) basis.emplace_back(rest / length_of(rest));
  }
}

Column Subspace::remainder(Column column) const {
  for (const Column& direction : basis) column -= inner_product(column, direction) * direction;
  return column;
}

Moments::Moments(const Model& model, const InterfaceMesh& mesh)
    : root_areas_(root_areas_of(mesh)), functions_(smooth_functions(model, mesh)) {}

Column Moments::of(const VertexValues& values) const {
  Column moments(3 * functions_.basis.size());
  for (std::size_t k = 0; k < functions_.basis.size(); ++k) {
    Vec3 sum{};
    for (std::size_t i = 0; i < values.size(); ++i)
      sum += root_areas_[i] * functions_.basis[k][i] * values[i];
    std::ranges::copy(sum, &moments[3 * k]);
  }
  return moments;
}

}  // namespace fsi_analytic
