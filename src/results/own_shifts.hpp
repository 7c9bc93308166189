// Quantities that belong to another instant than the rest of their step, as the pressure of the
// Crank-Nicolson scheme does.
#pragma once

#include <functional>

#include "run/run.hpp"

namespace fsi_analytic {

/// Gives each such field a part of its own, with that instant and the nodes' places at it.
/// `read_neighbour` gives a step next to this one, and is called only if the nodes move.
void apply_own_shifts(Snapshot& snapshot, const Run& run,
                      const std::function<std::optional<Snapshot>()>& read_neighbour);

}  // namespace fsi_analytic
