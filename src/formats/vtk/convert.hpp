#pragma once

#include <optional>

#include <array>
#include "mesh/mesh.hpp"

class vtkDataSet;

namespace fsi_analytic {

/// Copies points, cells and numeric arrays. Node ids come from an array of global ids; where there
/// is none, they are left empty. `polyhedron_faces` are those that VTK itself could not read.
Mesh convert_vtk(vtkDataSet& data,
                 std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces = {});

/// Takes the node ids from a point array of global ids, if there is one.
void adopt_node_ids(Mesh& mesh);

/// Makes VTK's kinds of cell ours, and undoes the habits of their writers.
void tidy_vtk_cells(Mesh& mesh);

/// The names of field data that state a time. The first that a file has counts.
inline constexpr std::array time_arrays{"TimeValue", "TIME", "Time", "time"};

/// The time in the field data, if any.
std::optional<double> vtk_time(vtkDataSet& data);

}  // namespace fsi_analytic
