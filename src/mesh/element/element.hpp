// Cell types: where their nodes lie, and which nodes make each side.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/element/shape.hpp"

namespace fsi_analytic {

/// The values are VTK's, and so is the order of each cell's nodes.
enum class CellType : std::uint8_t {
  vertex = 1,
  line = 3,
  triangle = 5,
  polygon = 7,
  quadrilateral = 9,
  tetrahedron = 10,
  hexahedron = 12,
  wedge = 13,
  pyramid = 14,
  line3 = 21,
  triangle6 = 22,
  quadrilateral8 = 23,
  tetrahedron10 = 24,
  hexahedron20 = 25,
  wedge15 = 26,
  pyramid13 = 27,
  quadrilateral9 = 28,
  hexahedron27 = 29,
  wedge18 = 32,
  polyhedron = 42,
  lagrange_line = 68,
  lagrange_triangle = 69,
  lagrange_quadrilateral = 70,
  lagrange_tetrahedron = 71,
  lagrange_hexahedron = 72,
  lagrange_wedge = 73,
};

constexpr int max_order = 10;

struct Element {
  struct Face {
    const Element* element;
    std::vector<int> nodes;  ///< Positions in the cell's node list, in the side's own order.
  };

  [[nodiscard]] int dimension() const { return reference->dimension; }
  [[nodiscard]] std::size_t corners() const { return reference->corners.size(); }

  CellType type;
  Shape shape{};
  int order;
  bool serendipity;  ///< Quadratic with nodes on the edges only, where faces could have some.
  std::vector<Vec3> nodes;  ///< Reference coordinates; the corners come first.
  std::vector<Face> faces;
  const ReferenceCell* reference = &reference_cell(shape);
};

/// Polygons and polyhedra have any number of corners, and no element.
inline bool is_polytope(CellType type) {
  return type == CellType::polygon || type == CellType::polyhedron;
}

/// Null if there is no such type, or it cannot have that many nodes. The pointer stays valid.
const Element* find_element(CellType type, std::size_t nodes);

/// The element with a complete lattice of nodes: a plain type up to order 2, Lagrange above.
const Element& complete_element(Shape shape, int order);

/// For each node of a complete quadratic element, the corners of which it is the mean.
std::vector<std::vector<int>> quadratic_parents(Shape shape);

}  // namespace fsi_analytic
