#include "export/nodal_loads.hpp"

#include <numbers>

#include "mesh/cell_map.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

void NodalLoads::Sites::add(const Mesh& mesh, const Element& element,
                            std::span<const Index> own_nodes, bool revolved) {
  const auto& [rule, basis] = quadrature(element, element.order + 2);
  bases.push_back(&basis);
  nodes.insert(nodes.end(), own_nodes.begin(), own_nodes.end());
  CellMap map;
  map.evaluate(mesh, own_nodes, basis);
  for (std::size_t q = 0; q < basis.points; ++q) {
    const Vec3 point = mesh.points[own_nodes[0]] + map.offset(q);
    const Vec3 normal =
        cross(map.tangent(0, q), element.dimension() == 1 ? Vec3{0, 0, 1} : map.tangent(1, q));
    const double size = element.dimension() == 3 ? dot(normal, map.tangent(2, q)) : norm(normal);
    points.push_back(point);
    normals.push_back(size > 0 ? unit(normal) : Vec3{});
    weights.push_back(rule.weights[q] * size * (revolved ? 2 * std::numbers::pi * point[0] : 1));
  }
}

void NodalLoads::Sites::spread(std::span<const Vec3> forces, std::vector<Vec3>& loads) const {
  auto node = nodes.begin();
  std::size_t first = 0;
  for (const Tabulation* basis : bases) {
    for (std::size_t i = 0; i < basis->nodes; ++i, ++node) {
      for (std::size_t q = 0; q < basis->points; ++q)
        loads[*node] += basis->value(i, q) * weights[first + q] * forces[first + q];
    }
    first += basis->points;
  }
}

NodalLoads::NodalLoads(const Mesh& mesh, RegionSolution exact, bool with_body_force, bool revolved,
                       std::span<const Index> unloaded)
    : exact_(std::move(exact)), node_count_(mesh.points.size()) {
  for (Index cell = 0; with_body_force && cell < mesh.cell_count(); ++cell)
    cells_.add(mesh, mesh.element(cell), mesh.nodes(cell), revolved);
  SideNodes nodes;
  for (const Side& side : exterior_sides(mesh)) {
    get_side(mesh, side, nodes);
    const auto is_unloaded = [&](Index node) { return std::ranges::binary_search(unloaded, node); };
    if (std::ranges::all_of(nodes.nodes, is_unloaded)) continue;
    sides_.add(mesh, *find_element(nodes.type, nodes.nodes.size()), nodes.nodes, revolved);
  }
}

std::vector<Vec3> NodalLoads::at(double time) const {
  std::vector<Vec3> loads(node_count_);
  std::vector<Vec3> forces(cells_.points.size());
  exact_.evaluate(Field::body_force, cells_.points, time, flat(forces));
  cells_.spread(forces, loads);
  forces.resize(sides_.points.size());
  exact_.traction(sides_.points, sides_.normals, time, forces);
  sides_.spread(forces, loads);
  return loads;
}

}  // namespace fsi_analytic
