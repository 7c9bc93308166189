// When a fit amounts to an accusation. A false one is worse than silence.
#pragma once

#include "diagnosis/diagnose.hpp"
#include "diagnosis/fit.hpp"

namespace fsi_analytic {

/// Adds the faults that the fit supports, or else the equations that fail for no known cause.
void name_culprits(Diagnosis& diagnosis, const ResidualTable& table, const FaultFitter& fitter);

/// Several of ours have one name for users.
std::string public_name(Equation equation);

}  // namespace fsi_analytic
