// The functions that FEniCS's write_checkpoint stores with all their degrees of freedom.
#pragma once

#include "formats/xdmf/grid.hpp"

namespace fsi_analytic {

/// The function on cells of its own degree, with a node for each of its points. `mesh` is its
/// grid's, whose tags it keeps.
Mesh read_finite_element_function(const XdmfAttribute& function, const Mesh& mesh);

}  // namespace fsi_analytic
