#include "domain/case_mesh.hpp"

namespace fsi_analytic {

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

void place(Mesh& mesh, const Placement& placement) {
  for (Vec3& point : mesh.points) point = placement.origin + placement.from_local(point);
}

}  // namespace fsi_analytic
