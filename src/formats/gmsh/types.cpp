#include "formats/gmsh/types.hpp"

#include <algorithm>
#include <map>

#include "mesh/element/node_order.hpp"
#include "support/errors.hpp"
#include "support/memo.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// The codes of each shape's complete elements, from order 1 up.
const std::map<Shape, std::vector<int>>& complete_codes() {
  static const std::map<Shape, std::vector<int>> codes{
      {Shape::vertex, {15}},
      {Shape::line, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}},
      {Shape::triangle, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}},
      {Shape::quadrilateral, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}},
      {Shape::tetrahedron, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}},
      {Shape::hexahedron, {5, 12, 92, 93, 94, 95, 96, 97, 98}},
      {Shape::wedge, {6, 13}},
      {Shape::pyramid, {7}},
  };
  return codes;
}

/// Gmsh has our corners, but lists edges and faces in its own order and direction.
NodeOrder gmsh_node_order(Shape shape, int order) {
  switch (shape) {
    case Shape::tetrahedron:
      return nested_node_order(shape, order, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
                               {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}});
    case Shape::hexahedron:
      return nested_node_order(
          shape, order,
          {{0, 1},
           {0, 3},
           {0, 4},
           {1, 2},
           {1, 5},
           {2, 3},
           {2, 6},
           {3, 7},
           {4, 5},
           {4, 7},
           {5, 6},
           {6, 7}},
          {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}});
    case Shape::wedge:
      return nested_node_order(
          shape, order, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
          {{0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}});
    case Shape::pyramid:
      return nested_node_order(
          shape, order, {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}}, {});
    default: return nested_node_order(shape, order, reference_cell(shape).edges, {});
  }
}

GmshType matched(int code, const Element& element, std::size_t extra_nodes = 0) {
  const NodeOrder theirs = gmsh_node_order(element.shape, element.order);
  GmshType type{code, element.nodes.size() + extra_nodes, &element, {}};
  for (const Vec3& node : element.nodes) {
    const auto nearest = std::ranges::min_element(
        theirs, {}, [&](const Vec3& other) { return norm(other - element.order * node); });
    type.source.push_back(static_cast<int>(nearest - theirs.begin()));
  }
  return type;
}

GmshType describe_type(std::int64_t code) {
  for (const auto& [shape, codes] : complete_codes()) {
    if (const auto found = std::ranges::find(codes, code); found != codes.end()) {
      return matched(*found, complete_element(shape, static_cast<int>(found - codes.begin()) + 1));
    }
  }
  switch (code) {
    case 14:
      return matched(14, *find_element(CellType::pyramid13, 13),
                     1);  // VTK has no node for the base's centre.
    case 16: return matched(16, *find_element(CellType::quadrilateral8, 8));
    case 17: return matched(17, *find_element(CellType::hexahedron20, 20));
    case 18: return matched(18, *find_element(CellType::wedge15, 15));
    case 19: return matched(19, *find_element(CellType::pyramid13, 13));
    default:
      refuse(
          "Gmsh element type {} is not supported; above order 2, use complete triangles, "
          "quadrilaterals, tetrahedra or hexahedra",
          code);
  }
}

}  // namespace

const GmshType& gmsh_type(std::int64_t code) {
  static Memo<std::int64_t, GmshType> known;
  return known.get(code, [&] { return describe_type(code); });
}

const GmshType* find_gmsh_type(const Element& element) {
  std::vector<int> codes = complete_codes().at(element.shape);
  codes.resize(std::min<std::size_t>(codes.size(), element.order));
  codes.insert(codes.end(), {16, 17, 18, 19});  // Without nodes on the faces
  for (const int code : codes) {
    if (gmsh_type(code).element == &element) return &gmsh_type(code);
  }
  return nullptr;
}

const GmshType& gmsh_type(const Element& element) {
  const GmshType* const type = find_gmsh_type(element);
  if (type == nullptr)
    refuse("Gmsh has no {} of order {}", reference_cell(element.shape).name, element.order);
  return *type;
}

}  // namespace fsi_analytic
