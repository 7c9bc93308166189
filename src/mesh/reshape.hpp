// Changes to cells that other codes need, and that leave the domain as it is.
#pragma once

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Makes complete quadratic cells serendipity ones, and drops the nodes that no cell then uses.
/// Groups are kept, and data is not.
Mesh without_face_nodes(const Mesh& mesh);

/// Mirrors the cells of the highest dimension whose Jacobian is negative. Those of a surface are
/// seen from +z.
void make_right_handed(Mesh& mesh);

/// One layer of cells over flat ones, which are linear or have nodes on their edges only. Each node
/// has the id of the one beneath it. Groups and data are not kept.
Mesh extrude(const Mesh& flat_mesh, const Vec3& depth);

/// Adds the cell that has these faces, which look outwards: a hexahedron if they make one, since
/// that is far quicker to integrate, and otherwise a polyhedron.
Index add_cell_of_faces(Mesh& mesh, const std::vector<std::vector<Index>>& faces);

/// Adds a side of a cell as a cell of its own.
Index add_side(Mesh& mesh, Index cell, int side);

}  // namespace fsi_analytic
