#include "domain/case_mesh.hpp"
#include <algorithm>
#include <cmath>
#include "domain/regions.hpp"
#include "mesh/generate/generator.hpp"
#include "mesh/reshape.hpp"

namespace fsi_analytic {

namespace {

Mesh keep_region(const Mesh& mesh, Region region) {
  std::vector<Index> cells;
  std::vector<Group> groups;
  for (const Group& group : mesh.groups) {
    if (!group.name.starts_with(name(region)) && group.name != "interface") continue;
    if (group.name == "interface" && region == Region::solid &&
        !groups_called(mesh, "solid_interface").empty())
      continue;
    Group& copy = groups.emplace_back(Group{group.name, group.tag, {}});
    for (const Index cell : group.cells) {
      copy.cells.push_back(static_cast<Index>(cells.size()));
      cells.push_back(cell);
    }
  }
  Mesh part = extract(mesh, cells).mesh;
  part.groups = std::move(groups);
  return part;
}

}  // namespace

MeshSpec default_mesh_spec(const Parameters& parameters) {
  const bool tube = parameters.dimension == 3;
  return {.dimension = parameters.dimension,
          .length = parameters.geometry.length,
          .inner = parameters.geometry.inner,
          .outer = parameters.geometry.outer,
          .axial_cells = 8,
          .fluid_cells = tube ? 6 : 16,
          .solid_cells = 4,
          .around_cells = 8};
}

ResolvingSizes resolving_sizes(const Model& model) {
  const Geometry& geometry = model.parameters.geometry;
  const Wavenumbers fluid = model.family->wavenumbers(Region::fluid);
  const Wavenumbers solid = model.family->wavenumbers(Region::solid);
  return {{std::min(1 / fluid.across, geometry.inner / 4),
           std::min({1 / solid.across, (geometry.outer - geometry.inner) / 2, geometry.inner / 2})},
          1 / std::max(fluid.along, solid.along)};
}

MeshSpec resolving_mesh_spec(const Model& model) {
  const ResolvingSizes sizes = resolving_sizes(model);
  MeshSpec spec = default_mesh_spec(model.parameters);
  const auto count = [](double distance, double size) {
    return static_cast<int>(std::clamp(std::ceil(distance / size * (1 - 1e-9)), 2.0, 1e9));
  };
  spec.axial_cells = count(spec.length, sizes.along);
  spec.fluid_cells = count(spec.dimension == 2 ? spec.inner : spec.inner / 2,
                           sizes.across[0]);  // A tube's has a core too.
  spec.solid_cells = count(spec.outer - spec.inner, sizes.across[1]);
  spec.around_cells = 4;
  return spec;
}

Mesh case_mesh(const Model& model, const MeshSpec& spec, std::optional<Region> region,
               bool with_boundaries) {
  Mesh mesh = generate(spec);
  if (with_boundaries) tag_boundaries(mesh, spec);
  if (spec.part == Part::axisymmetric) {
    for (Vec3& point : mesh.points) point = {point[1], 0, point[0]};
  }
  place(mesh, model.placement);
  if (spec.part == Part::axisymmetric && std::abs(model.placement.binormal[2]) == 1)
    make_right_handed(mesh);
  if (region) return keep_region(mesh, *region);
  return mesh;
}

void place(Mesh& mesh, const Placement& placement) {
  for (Vec3& point : mesh.points) point = placement.origin + placement.from_local(point);
}

}  // namespace fsi_analytic
