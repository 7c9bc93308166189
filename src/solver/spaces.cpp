#include "solver/spaces.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

RegionGrid grid_of(const Domain& domain, Region region, const Model& model) {
  const RegionMesh* const part = domain.find(region);
  if (part == nullptr) refuse("the mesh has no {}; solve needs both regions", name(region));
  return {*part, model};
}

Submesh interface_of(const RegionGrid& fluid) {
  Mesh surface{.points = fluid.mesh.points, .node_ids = fluid.mesh.node_ids};
  for (const Facet& facet : fluid.facets(Place::interface))
    surface.add_cell(facet.element->type, facet.nodes);
  return extract(surface, surface.body_cells());
}

std::vector<NodeUnknowns> number_nodes(const Mesh& mesh, int dimension, bool moves, Index& next) {
  std::vector<bool> is_corner(mesh.points.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index node : mesh.corners(cell)) is_corner[node] = true;
  }
  std::vector<NodeUnknowns> unknowns(mesh.points.size());
  for (std::size_t node = 0; node < unknowns.size(); ++node) {
    NodeUnknowns& here = unknowns[node];
    here.fill(no_unknown);
    for (int k = 0; k < dimension; ++k) here[component::velocity + k] = next++;
    for (int k = 0; moves && k < dimension; ++k) here[component::mesh_velocity + k] = next++;
    if (is_corner[node]) here[component::pressure] = next++;
  }
  return unknowns;
}

}  // namespace

Spaces::Spaces(const Domain& domain, const Model& model)
    : dimension(model.parameters.dimension),
      axial(dimension == 3 ? 2 : 0),
      nonlinear(is_geometrically_nonlinear(model.parameters)),
      grids{grid_of(domain, Region::fluid, model), grid_of(domain, Region::solid, model)},
      interface(interface_of(grid(Region::fluid))),
      multiplier(grid(Region::fluid).mesh.points.size(), no_unknown) {
  for (const Region region : both_regions) {
    unknowns[slot(region)] =
        number_nodes(grid(region).mesh, dimension, nonlinear && region == Region::fluid, size);
  }
  for (const Index node : interface.source_nodes) {
    multiplier[node] = size;
    size += dimension;
  }
}

}  // namespace fsi_analytic
