// SU2's own mesh format, with one zone or several. Its cells have VTK's types and order of nodes.
#pragma once

#include "formats/dataset.hpp"
#include "formats/mesh_writing.hpp"

namespace fsi_analytic {

bool is_su2(std::string_view head);

/// Each zone is a block, and each marker a group.
Dataset parse_su2(std::string_view text);
Dataset read_su2(const Path& file);

/// Writes one zone for each region, the fluid first, with a marker for each of its boundaries.
void write_su2(Sink& file, const Mesh& mesh, const MeshWriting& options);

}  // namespace fsi_analytic
