// Decides which fits are good enough to report. A false finding is worse than none.
#pragma once

#include "diagnosis/diagnose.hpp"
#include "diagnosis/fit.hpp"

namespace fsi_analytic {

/// Adds the faults that the fits support, and the equations that fail for no known cause.
void add_findings(Diagnosis& diagnosis, const FaultFitter& fitter);

}  // namespace fsi_analytic
