// What kind of study a set of runs is.
#pragma once

#include "convergence/convergence.hpp"

namespace fsi_analytic {

/// Sorts the study's runs, and sets its kind, abscissa and sequence.
void arrange_runs(Convergence& study, std::optional<Abscissa> against);

}  // namespace fsi_analytic
