#pragma once

#include "formats/mesh_writing.hpp"
#include "formats/sink.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Writes format 4.1 as text, with one entity and one physical group for each of the mesh's groups.
/// Each cell is in one group, and each group holds one type of cell, as in generated meshes.
void write_gmsh(Sink& file, const Mesh& mesh, const MeshWriting& /*unused*/);

}  // namespace fsi_analytic
