#include "mesh/generate/mesh_spec.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/errors.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

void MeshSpec::set_cell_size(double size) {
  if (!(size > 0) || std::isinf(size))
    refuse("the cell size is {}; it must be positive and finite", size);
  const auto cells_along = [&](double distance) {
    return static_cast<int>(std::clamp(std::ceil(distance / size * (1 - 1e-9)), 1.0, 1e9));
  };
  axial_cells = cells_along(length);
  solid_cells = cells_along(outer - inner);
  fluid_cells = cells_along(dimension == 2 ? inner : inner / 2);
  around_cells = 2 * cells_along(std::numbers::pi / 4 * inner);
}

void MeshSpec::set_level(Level level) {
  const int factor = 1 << slot(level);
  const bool tube = dimension == 3;
  part = tube ? Part::quarter : Part::half;
  simplices = false;
  crossed = tube;
  order = 2;
  axial_cells = factor * (tube ? 8 : 10);
  fluid_cells = factor * (tube ? 1 : 10);
  solid_cells = factor * (tube ? 8 : 2);
  around_cells = factor * 5;
}

void MeshSpec::validate() const {
  if (dimension == 2 && part == Part::quarter)
    refuse("a channel has no quarter; choose half or whole");
  if (std::min({axial_cells, fluid_cells, solid_cells}) < 1 || around_cells < 2) {
    refuse("a mesh needs at least one cell in each direction, and two along a quarter circle");
  }
  constexpr double max_nodes = 2e8;
  const double across = static_cast<double>(fluid_cells) + solid_cells;
  const double section = dimension == 2 ? across / 2 : around_cells * (across + around_cells / 4.0);
  const double nodes = section * std::array{1, 2, 4, 2}[slot(part)] * (axial_cells + 1.0) *
                       std::pow(order, dimension) * (crossed ? 5 : 1);
  if (nodes > max_nodes)
    refuse("that mesh would have about {:.2g} nodes, and the limit is {:g}; use larger cells",
           nodes, max_nodes);
}

}  // namespace fsi_analytic
