// Generated meshes of a case's geometry.
#pragma once

#include "mesh/generate/mesh_spec.hpp"
#include "mesh/mesh.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

/// The case's sizes, with a modest number of cells.
MeshSpec default_mesh_spec(const Parameters& parameters);

/// Moves a generated mesh to where the case lies, keeping its cells right-handed.
void place(Mesh& mesh, const Placement& placement);

}  // namespace fsi_analytic
