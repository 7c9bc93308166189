#include "formats/calculix/element_types.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Null if there is none.
const Element* element_of_size(int dimension, std::size_t nodes) {
  using enum CellType;
  for (const CellType type :
       {line, line3, triangle, triangle6, quadrilateral, quadrilateral8, quadrilateral9,
        tetrahedron, tetrahedron10, pyramid, wedge, wedge15, hexahedron, hexahedron20}) {
    const Element* element = find_element(type, nodes);
    if (element != nullptr && element->dimension() == dimension) return element;
  }
  return nullptr;
}

/// After the prefix comes the number of nodes, and then letters for the formulation.
struct TypePrefix {
  std::string_view text;
  int dimension;
};

constexpr std::array<TypePrefix, 22> type_prefixes{
    {{"c3d", 3},   {"dc3d", 3}, {"f3d", 3},  {"fc3d", 3}, {"ac3d", 3}, {"ec3d", 3},
     {"sc", 3},    {"cpe", 2},  {"cpeg", 2}, {"cps", 2},  {"cax", 2},  {"cgax", 2},
     {"dc2d", 2},  {"dcax", 2}, {"ac2d", 2}, {"s", 2},    {"m3d", 2},  {"r3d", 2},
     {"sfm3d", 2}, {"t2d", 1},  {"t3d", 1},  {"r2d", 1}}};

}  // namespace

const Element* inp_element(std::string_view type) {
  for (const std::string_view prefix :
       {"spring", "dashpot", "mass", "gap", "dcoup", "conn", "rotaryi"}) {
    if (type.starts_with(prefix)) return nullptr;
  }
  for (const std::string_view beam : {"b21", "b31", "b22", "b32"}) {
    if (type.starts_with(beam)) return element_of_size(1, beam.back() == '1' ? 2 : 3);
  }
  for (const auto& [prefix, dimension] : type_prefixes) {
    if (!type.starts_with(prefix)) continue;
    std::size_t nodes = 0;
    std::from_chars(type.data() + prefix.size(), type.data() + type.size(), nodes);
    if (const Element* element = element_of_size(dimension, nodes)) return element;
  }
  refuse(
      "the element type {} is not supported; use solid, plane or axisymmetric elements of up to 20 "
      "nodes",
      quote(type));
}

bool is_inp_shell(std::string_view type) {
  return (type.starts_with('s') && !type.starts_with("sc")) || type.starts_with("m3d");
}

std::string inp_type(const Element& element, Flat flat) {
  const std::size_t nodes = element.nodes.size();
  if (element.order > 2 || element.shape == Shape::pyramid)
    refuse("CalculiX has no {} with {} nodes; use linear or quadratic cells, and no pyramids",
           reference_cell(element.shape).name, nodes);
  if (element.dimension() == 3) return fmt::format("C3D{}", nodes);
  return fmt::format("{}{}", flat == Flat::axisymmetric ? "CAX" : "CPE", nodes);
}

std::vector<int> inp_sides(Shape shape) {
  if (shape == Shape::hexahedron) return {4, 5, 2, 1, 3, 0};
  if (shape == Shape::tetrahedron) return {3, 0, 1, 2};
  std::vector<int> sides(reference_cell(shape).faces.size());
  std::iota(sides.begin(), sides.end(), 0);
  return sides;
}

}  // namespace fsi_analytic
