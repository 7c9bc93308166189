#include "solver/region_grid.hpp"

#include <set>

#include <fmt/ranges.h>
#include "mesh/coincidence.hpp"
#include "mesh/generate/elevate.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

void require_supported_cells(const RegionMesh& part, int dimension) {
  const Mesh& mesh = part.mesh;
  if (mesh.dimension() != dimension) {
    refuse("the {}'s cells are {}D, but solve needs {}D cells for this case", name(part.region),
           mesh.dimension(), dimension);
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const bool polytope = is_polytope(mesh.types[cell]);
    const Shape shape = polytope ? Shape::vertex : mesh.element(cell).shape;
    if (!polytope && shape != Shape::wedge && shape != Shape::pyramid) continue;
    refuse("the {} has a {}; solve takes triangles, quadrilaterals, tetrahedra and hexahedra",
           name(part.region), polytope ? "polygon or polyhedron" : reference_cell(shape).name);
  }
}

void require_flat(const Mesh& mesh, Region region) {
  Range heights;
  for (const Vec3& point : mesh.points) heights.add(point[2]);
  if (heights.width() > rounding_tolerance(mesh)) {
    refuse("the {} does not lie in the plane of geometry.axis and geometry.transverse",
           name(region));
  }
}

bool is_complete_quadratic(const Mesh& mesh) {
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.element(cell).order != 2 || mesh.element(cell).serendipity) return false;
  }
  return true;
}

/// Cells keep their numbers, and so do their sides.
Mesh quadratic_local_mesh(Mesh mesh, const Model& model) {
  const Placement& placement = model.placement;
  for (Vec3& point : mesh.points) point = placement.to_local(point - placement.origin);
  // The pieces of a partitioned mesh each have their own copy of the nodes between them.
  const double tolerance = rounding_tolerance(mesh);
  const std::vector<Index> first = first_coincident(mesh.points, tolerance);
  for (Index& node : mesh.connectivity) node = first[node];
  if (!is_complete_quadratic(mesh)) {
    mesh = elevate(mesh, placement.tube ? model.parameters.geometry.inner - tolerance
                                        : std::numeric_limits<double>::infinity());
  }
  return extract(mesh, mesh.body_cells()).mesh;
}

Facet facet_of(const Mesh& mesh, Side side) {
  SideNodes nodes;
  get_side(mesh, side, nodes);
  return {mesh.element(side.cell).faces[side.number].element, std::move(nodes.nodes)};
}

/// The exact solution is symmetric about the planes that hold the axis, and about no others.
RegionGrid::Mirror mirror_at(const Mesh& mesh, Side side, Region region, const Model& model) {
  Facet facet = facet_of(mesh, side);
  const auto corners = std::span(facet.nodes).first(facet.element->corners());
  const Vec3 normal = outward_normal(mesh, side, corners);
  const Vec3 centre = mean_point(mesh, corners);
  const Placement& placement = model.placement;
  constexpr double slack = 1e-3;
  if (std::abs(dot(placement.from_local(normal), placement.axis)) > slack ||
      std::abs(dot(normal, centre)) > slack * std::max(norm(centre), mesh.diameter(side.cell))) {
    refuse(
        "the {} has an open side at ({:.4g}) that is not on the inlet, outlet, interface, wall or "
        "a plane of symmetry; solve needs a mesh without gaps or hanging nodes",
        name(region), fmt::join(placement.origin + placement.from_local(centre), ", "));
  }
  return {std::move(facet), normal};
}

}  // namespace

RegionGrid::RegionGrid(const RegionMesh& part, const Model& model) : region(part.region) {
  require_supported_cells(part, model.parameters.dimension);
  mesh = quadratic_local_mesh(part.mesh, model);
  if (!model.placement.tube) require_flat(mesh, region);

  std::set<std::pair<Index, int>> named;
  for (const Boundary& expected : possible_boundaries()) {
    if (expected.region != region) continue;
    const Boundary* const boundary = part.boundary(expected.place);
    if (boundary == nullptr) refuse("the mesh has no {}, which solve needs", expected.name());
    for (const Side& side : boundary->sides) {
      boundaries[slot(expected.place)].push_back(facet_of(mesh, side));
      named.emplace(side.cell, side.number);
    }
  }
  for (const Side& side : exterior_sides(mesh)) {
    if (!named.contains({side.cell, side.number}))
      mirrors.push_back(mirror_at(mesh, side, region, model));
  }
}

Vec3 RegionGrid::area_vector(const Facet& facet, const Tabulation& basis, std::size_t point) const {
  Vec3 along{};
  Vec3 up{};
  for (std::size_t i = 0; i < facet.nodes.size(); ++i) {
    along += basis.gradient(i, point)[0] * mesh.points[facet.nodes[i]];
    up += basis.gradient(i, point)[1] * mesh.points[facet.nodes[i]];
  }
  return cross(along, facet.element->dimension() == 1 ? Vec3{0, 0, 1} : up);
}

}  // namespace fsi_analytic
