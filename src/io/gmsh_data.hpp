#pragma once

#include "io/gmsh_builder.hpp"
#include "io/scanner.hpp"

namespace fsi_analytic {

/// The body of a $NodeData or $ElementData section: one field at one time, as an array of the mesh.
/// What the section leaves out is NaN.
void read_gmsh_data(Scanner& in, GmshBuilder& builder, bool on_cells);

}  // namespace fsi_analytic
