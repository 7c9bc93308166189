#include "mesh/element/node_order.hpp"

#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using Edges = std::vector<std::array<int, 2>>;
using Faces = std::vector<std::vector<int>>;

void add_edges(NodeOrder& nodes, const NodeOrder& corners, int order, const Edges& edges) {
  for (const auto [from, to] : edges) {
    const Vec3 step = (corners[to] - corners[from]) / order;
    for (int i = 1; i < order; ++i) nodes.push_back(corners[from] + i * step);
  }
}

/// The cell of interior nodes: each corner moves one step along every edge that meets it.
NodeOrder inset(const NodeOrder& corners, int order, const Edges& edges) {
  NodeOrder inner = corners;
  for (const auto [from, to] : edges) {
    const Vec3 step = (corners[to] - corners[from]) / order;
    inner[from] += step;
    inner[to] += -1 * step;
  }
  return inner;
}

int inset_order(Shape shape, int order) {
  return order - (shape == Shape::triangle ? 3 : shape == Shape::tetrahedron ? 4 : 2);
}

void add_nested(NodeOrder& nodes, Shape shape, const NodeOrder& corners, int order,
                const Edges& edges, const Faces& faces) {
  if (order == 0) nodes.push_back(corners[0]);
  if (order <= 0) return;
  nodes.insert(nodes.end(), corners.begin(), corners.end());
  add_edges(nodes, corners, order, edges);
  if (shape == Shape::line) return;
  if (reference_cell(shape).dimension == 3) {
    for (const auto& face : faces) {
      const Shape side = face_shape(face.size());
      const Edges& rim = reference_cell(side).edges;
      NodeOrder face_corners;
      for (const int corner : face) face_corners.push_back(corners[corner]);
      add_nested(nodes, side, inset(face_corners, order, rim), inset_order(side, order), rim, {});
    }
  }
  add_nested(nodes, shape, inset(corners, order, edges), inset_order(shape, order), edges, faces);
}

NodeOrder scaled_corners(Shape shape, int order) {
  NodeOrder corners = reference_cell(shape).corners;
  for (Vec3& corner : corners) corner = order * corner;
  return corners;
}

/// The interior nodes of a parallelogram or triangle, row by row.
void add_rows(NodeOrder& nodes, int order, const Vec3& origin, const Vec3& along, const Vec3& up,
              bool triangle = false) {
  for (int j = 1; j < order; ++j) {
    for (int i = 1; i < (triangle ? order - j : order); ++i)
      nodes.push_back(origin + i * along + j * up);
  }
}

}  // namespace

NodeOrder nested_node_order(Shape shape, int order, const Edges& edges, const Faces& faces) {
  NodeOrder nodes;
  add_nested(nodes, shape, scaled_corners(shape, order), order, edges, faces);
  return nodes;
}

NodeOrder lagrange_node_order(Shape shape, int order) {
  constexpr Vec3 x{1, 0, 0};
  constexpr Vec3 y{0, 1, 0};
  constexpr Vec3 z{0, 0, 1};
  const ReferenceCell& cell = reference_cell(shape);
  const NodeOrder c = scaled_corners(shape, order);
  NodeOrder nodes = c;
  switch (shape) {
    case Shape::quadrilateral:
      add_edges(nodes, c, order, {{0, 1}, {1, 2}, {3, 2}, {0, 3}});
      add_rows(nodes, order, c[0], x, y);
      return nodes;
    case Shape::hexahedron:
      add_edges(nodes, c, order,
                {{0, 1},
                 {1, 2},
                 {3, 2},
                 {0, 3},
                 {4, 5},
                 {5, 6},
                 {7, 6},
                 {4, 7},
                 {0, 4},
                 {1, 5},
                 {2, 6},
                 {3, 7}});
      for (const int corner : {0, 1}) add_rows(nodes, order, c[corner], y, z);
      for (const int corner : {0, 3}) add_rows(nodes, order, c[corner], x, z);
      for (const int corner : {0, 4}) add_rows(nodes, order, c[corner], x, y);
      for (int k = 1; k < order; ++k) add_rows(nodes, order, k * z, x, y);
      return nodes;
    case Shape::wedge:
      add_edges(nodes, c, order, cell.edges);
      for (const int corner : {0, 3}) add_rows(nodes, order, c[corner], x, y, true);
      for (const int corner : {0, 1, 2})
        add_rows(nodes, order, c[corner], (c[(corner + 1) % 3] - c[corner]) / order, z);
      for (int k = 1; k < order; ++k) add_rows(nodes, order, k * z, x, y, true);
      return nodes;
    default: return nested_node_order(shape, order, cell.edges, cell.faces);
  }
}

}  // namespace fsi_analytic
