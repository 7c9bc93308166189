// Puts the fits into the user's terms: the faults that were found, and the factor on every term.
#pragma once

#include "diagnosis/explanation.hpp"

namespace fsi_analytic {

/// Adds the faults of an explanation, or the equations that fail for no known cause.
void add_findings(Diagnosis& diagnosis, const FaultFitter& fitter, const Explanation& explanation);

/// Adds the factors and the covered terms. Each is fitted together with the faults that were found.
void add_factors(Diagnosis& diagnosis, const FaultFitter& fitter, const Explanation& explanation);

}  // namespace fsi_analytic
