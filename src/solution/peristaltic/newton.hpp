// Newton's method for the collocation, with GMRES for its steps.
#pragma once

#include "solution/peristaltic/collocation.hpp"

namespace fsi_analytic {

/// Improves the unknowns until the residual is below the tolerance, or as small as rounding allows.
/// Returns false if the method does not converge.
bool solve_by_newton(const Collocation& problem, double amplitude, double tolerance,
                     Dense<Precise>& unknowns);

/// Raises the amplitude from zero in stages, and so follows the solution that starts from rest.
std::optional<Dense<Precise>> solve_from_rest(const Collocation& problem, double tolerance);

}  // namespace fsi_analytic
