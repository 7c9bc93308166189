#pragma once

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Some writers list a high-order cell's nodes in Gmsh's order, or in that of another version of
/// VTK. Where the nodes' positions leave no doubt of it, this puts them in ours.
void mend_node_order(Mesh& mesh);

}  // namespace fsi_analytic
