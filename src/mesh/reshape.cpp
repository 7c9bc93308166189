#include "mesh/reshape.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/faces.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

const Element& serendipity_form(const Element& element) {
  static const std::map<Shape, std::pair<CellType, std::size_t>> forms{
      {Shape::quadrilateral, {CellType::quadrilateral8, 8}},
      {Shape::hexahedron, {CellType::hexahedron20, 20}},
      {Shape::wedge, {CellType::wedge15, 15}}};
  if (element.order > 2) return element;
  const auto form = forms.find(element.shape);
  if (element.order == 1 || form == forms.end())
    return element.shape == Shape::pyramid ? element
                                           : complete_element(element.shape, element.order);
  return *find_element(form->second.first, form->second.second);
}

/// Every reference cell is its own image when its first two coordinates change places.
std::vector<std::size_t> mirrored_order(const Element& element) {
  std::vector<std::size_t> order;
  for (const Vec3& node : element.nodes) {
    const auto image = std::ranges::min_element(element.nodes, {}, [&](const Vec3& other) {
      return norm(other - Vec3{node[1], node[0], node[2]});
    });
    order.push_back(image - element.nodes.begin());
  }
  return order;
}

bool is_left_handed(const Mesh& mesh, Index cell) {
  const auto corners = mesh.corners(cell);
  const bool flat = mesh.dimension(cell) == 2;
  // A reference cell's first side faces outwards.
  std::vector<Index> side;
  for (const int corner : reference_cell(mesh.element(cell).shape).faces[0])
    side.push_back(corners[corner]);
  const Vec3& origin = mesh.points[side[0]];
  const Vec3 normal = cross(mesh.points[side[1]] - origin,
                            flat ? Vec3{0, 0, 1} : mesh.points[side.back()] - origin);
  return dot(normal, mean_point(mesh, side) - mean_point(mesh, corners)) < 0;
}

}  // namespace

Mesh without_face_nodes(const Mesh& mesh) {
  Mesh reduced{.name = mesh.name, .points = mesh.points, .node_ids = mesh.node_ids};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element& element = serendipity_form(mesh.element(cell));
    reduced.add_cell(element.type, mesh.nodes(cell).first(element.nodes.size()));
  }
  std::vector<Index> all(mesh.types.size());
  std::iota(all.begin(), all.end(), 0);
  Mesh result = extract(reduced, all).mesh;
  result.groups = mesh.groups;
  return result;
}

void make_right_handed(Mesh& mesh) {
  std::map<const Element*, std::vector<std::size_t>> orders;
  for (const Index cell : mesh.body_cells()) {
    if (!is_left_handed(mesh, cell)) continue;
    std::vector<std::size_t>& order = orders[&mesh.element(cell)];
    if (order.empty()) order = mirrored_order(mesh.element(cell));
    const std::vector<Index> nodes(mesh.nodes(cell).begin(), mesh.nodes(cell).end());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      mesh.connectivity[mesh.offsets[cell] + i] = nodes[order[i]];
  }
}

Mesh extrude(const Mesh& flat_mesh, const Vec3& depth) {
  using enum CellType;
  Mesh slab;
  std::map<std::pair<Index, double>, Index> made;  // By the node beneath, and the height
  for (Index cell = 0; cell < flat_mesh.cell_count(); ++cell) {
    const Element& base = flat_mesh.element(cell);
    const bool is_triangle = base.shape == Shape::triangle;
    const Element& prism = base.order == 1
                               ? complete_element(is_triangle ? Shape::wedge : Shape::hexahedron, 1)
                           : is_triangle ? *find_element(wedge15, 15)
                                         : *find_element(hexahedron20, 20);
    std::vector<Index> nodes;
    for (const auto& [x, y, height] : prism.nodes) {
      const Index beneath =
          flat_mesh.nodes(cell)[std::ranges::find(base.nodes, Vec3{x, y, 0}) - base.nodes.begin()];
      const auto [entry, is_new] = made.try_emplace({beneath, height});
      if (is_new)
        entry->second =
            slab.add_point(flat_mesh.points[beneath] + height * depth, flat_mesh.node_ids[beneath]);
      nodes.push_back(entry->second);
    }
    slab.add_cell(prism.type, nodes);
  }
  return slab;
}

Index add_cell_of_faces(Mesh& mesh, const std::vector<std::vector<Index>>& faces) {
  const auto is_quadrilateral = [](const std::vector<Index>& face) { return face.size() == 4; };
  if (faces.size() != 6 || !std::ranges::all_of(faces, is_quadrilateral))
    return mesh.add_polyhedron(faces);
  // The first face is the bottom. From each of its corners, one edge leads to the top.
  std::vector<Index> nodes(faces[0].rbegin(), faces[0].rend());
  nodes.resize(8, -1);
  const auto bottom = std::span(nodes).first(4);
  for (const std::vector<Index>& face : faces) {
    for (std::size_t i = 0; i < 4; ++i) {
      const auto corner = std::ranges::find(bottom, face[i]);
      if (corner != bottom.end() && std::ranges::count(bottom, face[(i + 1) % 4]) == 0)
        nodes[4 + corner - bottom.begin()] = face[(i + 1) % 4];
    }
  }
  const auto is_sound = [&](Index node) {
    return node >= 0 && std::ranges::count(nodes, node) == 1;
  };
  return std::ranges::all_of(nodes, is_sound) ? mesh.add_cell(CellType::hexahedron, nodes)
                                              : mesh.add_polyhedron(faces);
}

Index add_side(Mesh& mesh, Index cell, int side) {
  SideNodes face;
  get_side(mesh, {cell, side}, face);
  return mesh.add_cell(face.type, face.nodes);
}

}  // namespace fsi_analytic
