#include "formats/exodus/element_types.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

struct ExodusFamily {
  std::string_view prefix;
  std::string_view written;  ///< Empty if another name is written
  std::vector<CellType> types;
  std::vector<int> sides;
};

const std::vector<ExodusFamily>& exodus_families() {
  using enum CellType;
  static const std::vector<ExodusFamily> families{
      {"trishell", "", {triangle, triangle6}, {0, 1, 2}},
      {"tri", "TRI", {triangle, triangle6}, {0, 1, 2}},
      {"qua", "QUAD", {quadrilateral, quadrilateral8, quadrilateral9}, {0, 1, 2, 3}},
      {"tet", "TETRA", {tetrahedron, tetrahedron10}, {0, 1, 2, 3}},
      {"hex", "HEX", {hexahedron, hexahedron20, hexahedron27}, {2, 1, 3, 0, 4, 5}},
      {"wed", "WEDGE", {wedge, wedge15, wedge18}, {2, 3, 4, 0, 1}},
      {"pyr", "PYRAMID", {pyramid, pyramid13}, {1, 2, 3, 4, 0}},
      {"she", "", {line}, {}},
      {"she", "", {triangle, triangle6}, {0, 1, 2}},
      {"she", "", {quadrilateral, quadrilateral8, quadrilateral9}, {0, 1, 2, 3}},
      {"bar", "", {line, line3}, {}},
      {"bea", "", {line, line3}, {}},
      {"edg", "", {line, line3}, {}},
      {"tru", "", {line, line3}, {}},
      {"sph", "", {vertex}, {}},
      {"cir", "", {vertex}, {}}};
  return families;
}

/// Exodus lists the upright edges before those of the top, and a brick's centre before its faces.
std::vector<int> exodus_source(const Element& element) {
  std::vector<int> source(element.nodes.size());
  std::iota(source.begin(), source.end(), 0);
  if (element.order == 2 && element.shape == Shape::hexahedron)
    std::rotate(source.begin() + 12, source.begin() + 16, source.begin() + 20);
  if (element.order == 2 && element.shape == Shape::wedge)
    std::rotate(source.begin() + 9, source.begin() + 12, source.begin() + 15);
  if (element.type == CellType::hexahedron27)
    std::ranges::copy(std::array{23, 24, 25, 26, 21, 22, 20}, source.begin() + 20);
  return source;
}

}  // namespace

ExodusType exodus_type(std::string_view name, std::size_t nodes) {
  for (const ExodusFamily& family : exodus_families()) {
    if (!lower_case(name).starts_with(family.prefix)) continue;
    for (const CellType type : family.types) {
      if (const Element* element = find_element(type, nodes))
        return {element, std::string(name), exodus_source(*element), family.sides,
                contains(family.prefix, "she")};
    }
  }
  refuse("elements of the type {} with {} are not supported", quote(name), counted(nodes, "node"));
}

ExodusType exodus_type(const Element& element) {
  const auto family = std::ranges::find_if(exodus_families(), [&](const ExodusFamily& each) {
    return !each.written.empty() && std::ranges::count(each.types, element.type) > 0;
  });
  return exodus_type(fmt::format("{}{}", family == exodus_families().end() ? "" : family->written,
                                 element.nodes.size()),
                     element.nodes.size());
}

}  // namespace fsi_analytic
