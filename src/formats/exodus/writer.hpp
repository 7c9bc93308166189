#pragma once

#include "formats/mesh_writing.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Each region is an element block, and each boundary a side set, with its name and tag.
void write_exodus(Sink& file, const Mesh& mesh, const MeshWriting& options);

}  // namespace fsi_analytic
