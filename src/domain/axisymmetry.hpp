// Meshes of a tube in the r-z plane.
#pragma once

#include "mesh/mesh.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

/// Whether these are lines or surfaces in one half-plane that begins on a tube's axis.
bool is_axisymmetric(const Mesh& mesh, const Placement& placement);

/// Whether the cells fill a part of the case's domain, or do so when they are revolved.
bool has_volume(const Mesh& mesh, const Placement& placement);

}  // namespace fsi_analytic
