// Whether cells are fit to integrate over, whatever the case.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

/// Refuses a cell whose Jacobian changes sign. One that is negative throughout is only wound the
/// other way.
void require_untwisted(const Mesh& mesh);

/// Refuses a cell that counts twice in these pieces, or that is a ghost in all its copies. Warns of
/// ghosts whose owner is not there.
Warnings check_each_cell_once(const std::vector<const Mesh*>& pieces);

/// Warns of coordinates whose rounding changes the cells' sizes.
Warnings check_coordinate_digits(const Mesh& mesh);

}  // namespace fsi_analytic
