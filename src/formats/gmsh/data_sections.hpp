#pragma once

#include "formats/gmsh/builder.hpp"
#include "formats/scanner.hpp"

namespace fsi_analytic {

/// The body of a $NodeData or $ElementData section: one field at one time.
void read_gmsh_data(Scanner& in, GmshBuilder& builder, bool on_cells);

}  // namespace fsi_analytic
