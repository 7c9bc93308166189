// The controls of a study: what a solver would have scored that did nothing. It writes zeros, or it
// holds its initial state. An order shows something only if the results are far better than both.
#pragma once

#include "verification/evidence.hpp"

namespace fsi_analytic {

/// Objects if the finest run is not far better than both controls, at its own instants.
std::optional<Objection> compare_with_controls(const Verification& study, Quantity quantity);

/// Whether a field's values at the nodes are the exact ones, to the precision of its file.
bool equals_exact_values(const QuantityErrors& errors);

}  // namespace fsi_analytic
