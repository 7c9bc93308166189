// VTK's conventions, for any file that follows them.
#pragma once

#include <array>
#include <string_view>
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Takes the node ids from the point array of this name, or else from one that has a usual name for
/// them.
void adopt_node_ids(Mesh& mesh, std::string_view marked = "");

/// Makes VTK's kinds of cell ours, and undoes the habits of their writers. The nodes must be in
/// range.
void tidy_vtk_cells(Mesh& mesh);

/// The names of field data that state a time. The first that a file has counts.
inline constexpr std::array time_arrays{"TimeValue", "TIME", "Time", "time"};

}  // namespace fsi_analytic
