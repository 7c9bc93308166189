// XDMF's kinds of cell.
#pragma once

#include <array>
#include <string_view>
#include "mesh/element/element.hpp"

namespace fsi_analytic {

struct XdmfType {
  std::string_view name;
  std::string_view short_name;  ///< That XDMF 2 also takes
  int code;                     ///< In a mixed topology
  CellType type;
  std::size_t nodes;  ///< 0 if the file says how many
};

/// The nodes are in VTK's order.
inline constexpr auto xdmf_types = std::to_array<XdmfType>({
    {"Polyvertex", "", 1, CellType::vertex, 0},
    {"Polyline", "", 2, CellType::line, 0},
    {"Polygon", "", 3, CellType::polygon, 0},
    {"Triangle", "", 4, CellType::triangle, 3},
    {"Quadrilateral", "", 5, CellType::quadrilateral, 4},
    {"Tetrahedron", "", 6, CellType::tetrahedron, 4},
    {"Pyramid", "", 7, CellType::pyramid, 5},
    {"Wedge", "", 8, CellType::wedge, 6},
    {"Hexahedron", "", 9, CellType::hexahedron, 8},
    {"Polyhedron", "", 16, CellType::polyhedron, 0},
    {"Edge_3", "", 34, CellType::line3, 3},
    {"Quadrilateral_9", "Quad_9", 35, CellType::quadrilateral9, 9},
    {"Triangle_6", "Tri_6", 36, CellType::triangle6, 6},
    {"Quadrilateral_8", "Quad_8", 37, CellType::quadrilateral8, 8},
    {"Tetrahedron_10", "Tet_10", 38, CellType::tetrahedron10, 10},
    {"Pyramid_13", "", 39, CellType::pyramid13, 13},
    {"Wedge_15", "", 40, CellType::wedge15, 15},
    {"Wedge_18", "", 41, CellType::wedge18, 18},
    {"Hexahedron_20", "Hex_20", 48, CellType::hexahedron20, 20},
    {"Hexahedron_27", "Hex_27", 50, CellType::hexahedron27, 27},
});

}  // namespace fsi_analytic
