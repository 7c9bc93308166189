// The smallest known quadrature rules on simplices that have positive weights, lie inside the cell,
// and do not depend on the order of its corners.
#pragma once

#include <optional>

#include "mesh/element/quadrature.hpp"

namespace fsi_analytic {

/// Returns nothing for another shape, or if the table has no rule of this degree or more.
std::optional<Rule> symmetric_rule(Shape shape, int degree);

}  // namespace fsi_analytic
