// Chooses the quadrature rule of the norms for the error that is at hand.
#pragma once

#include "norms/cell_integrals.hpp"

namespace fsi_analytic {

/// Returns the lowest degree whose rule agrees with the safe one on the batch's sample, so that the
/// L2 and H1 norms are right to 1e-4 of themselves, and the largest error is nearly met.
int choose_degree(Integrand integrand, const CellBatch& batch);

}  // namespace fsi_analytic
