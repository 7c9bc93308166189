#include "export/wall_problem.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "domain/axisymmetry.hpp"
#include "export/nodal_loads.hpp"
#include "mesh/polytopes.hpp"
#include "mesh/reshape.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// By node and component.
using Held = std::vector<std::array<bool, 3>>;

const RegionMesh& usable_wall(const ExportSource& source) {
  const Placement& placement = source.solution.model().placement;
  const std::string& name = source.dataset.blocks[0].name;
  const RegionMesh* wall = source.domain.find(Region::solid);
  if (wall == nullptr) refuse("{}: the mesh has no cells in the wall", name);
  if (!has_volume(wall->mesh, placement) || has_polytopes(wall->mesh))
    refuse("{}: the wall needs finite elements that fill it", name);
  if (source.conventions.frame != Frame::reference)
    refuse("the wall's mesh must be undeformed, so leave out --frame");
  if (wall->boundary(Place::inlet) == nullptr || wall->boundary(Place::outlet) == nullptr)
    refuse("{}: the wall's ends were not found; name them with --boundary", name);
  const bool flat = wall->mesh.dimension() == 2;
  if (flat && placement.tube && (std::abs(placement.axis[1]) != 1 || placement.origin[0] != 0))
    refuse(
        "an axisymmetric mesh must turn about the y-axis; make it, and the case, with --set "
        "geometry.axis=y --set geometry.origin=[0,0,0]");
  if (!placement.tube && std::ranges::max(placement.binormal) != 1 &&
      std::ranges::min(placement.binormal) != -1)
    refuse("the channel must lie in a plane of two coordinates");
  return *wall;
}

/// Planes through a tube's axis, and a slab's faces, if they are across a coordinate.
void hold_symmetry_planes(const Mesh& mesh, const Model& model, Held& held) {
  const Placement& placement = model.placement;
  const double tolerance = point_tolerance(model.parameters.geometry);
  SideNodes nodes;
  for (const Side& side : exterior_sides(mesh)) {
    get_side(mesh, side, nodes);
    for (std::size_t k = 0; k < 3; ++k) {
      if (placement.tube ? placement.axis[k] != 0 : placement.binormal[k] == 0) continue;
      const double plane = placement.tube ? placement.origin[k] : mesh.points[nodes.nodes[0]][k];
      const auto is_in_plane = [&](Index node) {
        return std::abs(mesh.points[node][k] - plane) <= tolerance;
      };
      if (!std::ranges::all_of(nodes.nodes, is_in_plane)) continue;
      for (const Index node : nodes.nodes) held[node][k] = true;
    }
  }
}

/// Whether a boundary follows the exact displacement. The others bear the exact traction.
bool is_held(Place place, const Model& model) {
  if (place == Place::interface) return false;
  if (place == Place::wall && model.family->drive(0).outer_wall_rests) return true;
  // CalculiX starts a moving support from zero, whatever the initial conditions say.
  if (inertia(model.parameters, Region::solid) > 0) return false;
  // At finite strain, a wall that is held only at its ends is close to buckling.
  return place != Place::wall || is_finite_strain(model.parameters, Region::solid);
}

/// `origins` has each node's position in the wall's own mesh.
Held held_components(const Mesh& mesh, const std::vector<std::int64_t>& origins,
                     const RegionMesh& wall, const Model& model) {
  Held held(mesh.points.size());
  if (mesh.dimension() == 3) hold_symmetry_planes(mesh, model, held);
  for (const Boundary& boundary : wall.boundaries) {
    if (!is_held(boundary.place, model)) continue;
    for (std::size_t node = 0; node < held.size(); ++node) {
      if (std::ranges::binary_search(boundary.nodes, origins[node])) held[node].fill(true);
    }
  }
  return held;
}

/// CalculiX gives flat elements no initial conditions, so a wall with inertia needs solid ones.
Mesh with_depth(const Mesh& flat_mesh, const Model& model) {
  if (model.placement.tube)
    refuse(
        "CalculiX gives axisymmetric elements no initial conditions; mesh a quarter of the tube, "
        "or add --set solid.transient=false");
  const Geometry& geometry = model.parameters.geometry;
  return extrude(flat_mesh, (geometry.outer - geometry.inner) * model.placement.binormal);
}

/// A flat mesh is given the thickness 1.
double depth_of(const Mesh& mesh, const Placement& placement) {
  Range depths;
  for (const Vec3& point : mesh.points) depths.add(dot(point, placement.binormal));
  return mesh.dimension() == 2 ? 1 : depths.width();
}

/// The user's, unless one is below 1, very large or there twice.
void number_nodes(Mesh& mesh, const std::vector<std::int64_t>& given) {
  constexpr std::int64_t highest = 100'000'000;  // Solvers keep arrays up to the highest number.
  for (std::int64_t& id : mesh.node_ids) id = given[id];
  const std::set<std::int64_t> ids(mesh.node_ids.begin(), mesh.node_ids.end());
  if (ids.size() < mesh.node_ids.size() || *ids.begin() < 1 || *ids.rbegin() > highest)
    std::iota(mesh.node_ids.begin(), mesh.node_ids.end(), 1);
}

}  // namespace

WallProblem::WallProblem(const ExportSource& source) {
  const Model& model = source.solution.model();
  const RegionMesh& wall = usable_wall(source);
  mesh = wall.mesh;
  std::iota(mesh.node_ids.begin(), mesh.node_ids.end(), 0);
  mesh = without_face_nodes(mesh);
  if (mesh.dimension() == 2 && inertia(model.parameters, Region::solid) > 0)
    mesh = with_depth(mesh, model);
  make_right_handed(mesh);
  dimension = mesh.dimension();
  revolved = dimension == 2 && model.placement.tube;
  if (!model.placement.tube) depth = depth_of(mesh, model.placement);

  const Held held = held_components(mesh, mesh.node_ids, wall, model);
  if (const Boundary* interface = wall.boundary(Place::interface)) {
    for (Index node = 0; node < std::ssize(held); ++node) {
      if (std::ranges::binary_search(interface->nodes, mesh.node_ids[node]))
        interface_nodes.push_back(node);
    }
  }
  number_nodes(mesh, wall.mesh.node_ids);
  const std::vector<double>& times = source.description.times;
  for (Index node = 0; node < std::ssize(held); ++node) {
    for (std::size_t k = 0; k < dimension; ++k)
      (held[node][k] ? displacements : loads)
          .push_back({node, k, std::vector<double>(times.size())});
  }

  const RegionSolution exact = source.solution.solid();
  const NodalLoads integrals(mesh, exact, has_body_force(model.parameters), revolved,
                             source.with_interface_load ? std::vector<Index>() : interface_nodes);
  run_tasks(times.size(), [&](std::size_t step) {
    std::vector<Vec3> values = integrals.at(times[step]);
    for (NodalHistory& load : loads) load.values[step] = values[load.node][load.component];
    exact.evaluate(Field::displacement, mesh.points, times[step], flat(values));
    for (NodalHistory& given : displacements)
      given.values[step] = values[given.node][given.component];
  });
  std::erase_if(loads, [](const NodalHistory& load) { return load.is_zero(); });
}

}  // namespace fsi_analytic
