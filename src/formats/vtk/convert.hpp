#pragma once

#include <optional>

#include "mesh/mesh.hpp"

class vtkDataSet;  // NOLINT(readability-identifier-naming): VTK's name

namespace fsi_analytic {

/// Copies points, cells and numeric arrays. Node ids come from an array of global ids; where there
/// is none, they are left empty. `polyhedron_faces` are those that VTK itself could not read.
Mesh convert_vtk(vtkDataSet& data,
                 std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces = {});

/// The time in the field data, if any.
std::optional<double> vtk_time(vtkDataSet& data);

}  // namespace fsi_analytic
