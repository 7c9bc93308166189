// What kind of study a set of runs is.
#pragma once

#include "convergence/study.hpp"

namespace fsi_analytic {

/// Sorts the study's runs, and sets its kind, abscissa and sequence.
void arrange_runs(Study& study, std::optional<Abscissa> against);

bool all_have(const std::vector<ErrorReport>& runs, Quantity quantity);

}  // namespace fsi_analytic
