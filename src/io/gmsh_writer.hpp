#pragma once

#include "io/atomic_file.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Writes format 4.1 as text, with one entity and one physical group for each of the mesh's groups.
/// Each cell is in one group, and each group holds one type of cell, as in generated meshes.
void write_gmsh(AtomicFile& file, const Mesh& mesh);

}  // namespace fsi_analytic
