// Generated meshes of a case's geometry.
#pragma once

#include "mesh/blueprint.hpp"
#include "mesh/mesh.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

/// The case's sizes, with a modest number of cells.
Blueprint blueprint_for(const Parameters& parameters);

/// Moves a generated mesh to where the case lies, keeping its cells right-handed.
void place(Mesh& mesh, const Placement& placement);

}  // namespace fsi_analytic
