#include "mesh/element/shape.hpp"

#include "support/names.hpp"

namespace fsi_analytic {

const ReferenceCell& reference_cell(Shape shape) {
  // The pyramid's apex is the origin, which makes its shape functions monomials.
  // clang-format off
  static const std::array<ReferenceCell, 8> cells{{
      {"vertex", 0, {{0, 0, 0}}, {}, {}},
      {"line", 1, {{0, 0, 0}, {1, 0, 0}}, {{0, 1}}, {{0}, {1}}},
      {"triangle", 2, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
       {{0, 1}, {1, 2}, {2, 0}},
       {{0, 1}, {1, 2}, {2, 0}}},
      {"quadrilateral", 2, {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {"tetrahedron", 3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
       {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
       {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}}},
      {"hexahedron", 3,
       {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4},
        {0, 4}, {1, 5}, {2, 6}, {3, 7}},
       {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}},
      {"wedge", 3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
       {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
       {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {"pyramid", 3, {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, {0, 0, 0}},
       {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}},
       {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
  }};
  // clang-format on
  return cells[slot(shape)];
}

Shape face_shape(std::size_t corners) {
  return std::array{Shape::vertex, Shape::line, Shape::triangle, Shape::quadrilateral}.at(corners -
                                                                                          1);
}

}  // namespace fsi_analytic
