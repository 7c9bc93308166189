#pragma once

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// foamToVTK can cut each polyhedron into tetrahedra and pyramids about an added point, and gives
/// them all the value of the whole. This makes them one cell again, with its faces as they were.
void join_decomposed_polyhedra(Mesh& mesh);

}  // namespace fsi_analytic
