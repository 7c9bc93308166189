#pragma once

#include "mesh/generate/mesh_spec.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// The cells of both regions, in the groups "fluid" (tag 1) and "solid" (tag 2). Nodes count
/// from 1.
Mesh generate(const MeshSpec& plan);

/// Adds the boundaries' faces as cells, in groups with tags from 11 up.
void tag_boundaries(Mesh& mesh, const MeshSpec& plan);

}  // namespace fsi_analytic
