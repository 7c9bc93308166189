// The order of the equally spaced nodes of high-order cells. A node is given by its reference
// coordinates times the order, which are whole numbers.
#pragma once

#include <array>
#include <vector>

#include "mesh/element/shape.hpp"

namespace fsi_analytic {

using NodeOrder = std::vector<Vec3>;

/// Corners, then edges, then faces, then the interior; a face and the interior are each numbered
/// like a smaller cell. VTK numbers its simplices so, and Gmsh all its cells, each with its own
/// list of edges and faces.
NodeOrder nested_node_order(Shape shape, int order, const std::vector<std::array<int, 2>>& edges,
                            const std::vector<std::vector<int>>& faces);

/// The order of VTK's Lagrange cells, as of file version 2.2.
NodeOrder lagrange_node_order(Shape shape, int order);

}  // namespace fsi_analytic
