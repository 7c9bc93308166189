// Generated meshes of a case's geometry.
#pragma once

#include "mesh/generate/mesh_spec.hpp"
#include "mesh/mesh.hpp"
#include "solution/model.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

/// The case's sizes, with a modest number of cells.
MeshSpec default_mesh_spec(const Parameters& parameters);

/// The largest quadratic cells that resolve a case to about a per cent.
struct ResolvingSizes {
  std::array<double, 2> across;  ///< By region
  double along;                  ///< Infinite if the fields are at most linear along the axis
};
ResolvingSizes resolving_sizes(const Model& model);

/// With cells of those sizes.
MeshSpec resolving_mesh_spec(const Model& model);

/// Where the case lies, with a group for each region and boundary.
Mesh case_mesh(const Model& model, const MeshSpec& spec, std::optional<Region> region,
               bool with_boundaries);

/// Moves a generated mesh to where the case lies, keeping its cells right-handed.
void place(Mesh& mesh, const Placement& placement);

}  // namespace fsi_analytic
