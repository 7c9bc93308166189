// The reference cells. Corners are numbered as in VTK.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

enum class Shape { vertex, line, triangle, quadrilateral, tetrahedron, hexahedron, wedge, pyramid };

struct ReferenceCell {
  std::string_view name;
  int dimension;
  std::vector<Vec3> corners;
  std::vector<std::array<int, 2>> edges;  ///< In the order of a quadratic cell's nodes.
  std::vector<std::vector<int>> faces;    ///< The sides, one dimension lower, facing outwards.
};

const ReferenceCell& reference_cell(Shape shape);

/// The shape of a side with this many corners.
Shape face_shape(std::size_t corners);

}  // namespace fsi_analytic
