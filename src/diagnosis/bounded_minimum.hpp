// Least squares with bounds on a few unknowns.
#pragma once

#include <vector>

#include "support/vec3.hpp"

namespace fsi_analytic {

/// Returns the x within the bounds that minimises |r + A x|², given the rows of the Gram matrix
/// G = AᵀA and the vector b = Aᵀr. The columns of A may be parallel, or zero.
std::vector<double> bounded_minimum(std::vector<std::vector<double>> gram,
                                    const std::vector<double>& b, const std::vector<Range>& bounds);

}  // namespace fsi_analytic
