// Small meshes for the C++ tests.
#pragma once

#include "helpers.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Length 1, inner 1 and outer 1.2.
inline Case test_channel(const std::vector<std::string>& overrides = {}) {
  return test_case("channel-linear-transient-fluid-transient-solid", overrides);
}

/// Untagged quadrilaterals between these lines. Nodes and cells go row by row, from number 0.
inline Mesh grid_between(const std::vector<double>& xs, const std::vector<double>& ys) {
  Mesh mesh{.name = "grid"};
  for (const double y : ys) {
    for (const double x : xs) mesh.add_point({x, y, 0}, std::ssize(mesh.points));
  }
  const auto width = static_cast<Index>(xs.size());
  for (Index node = 0; node + width < std::ssize(mesh.points); ++node) {
    if ((node + 1) % width != 0)
      mesh.add_cell(CellType::quadrilateral,
                    std::array{node, node + 1, node + 1 + width, node + width});
  }
  return mesh;
}

/// Of test_channel(): cells 0 to 3 are fluid, and 4 and 5 solid.
inline Mesh half_channel() { return grid_between({0, 0.5, 1}, {0, 0.5, 1, 1.2}); }

}  // namespace fsi_analytic
