// Has the equations measured on a study's levels, and says what that means for its verdict.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// The study must have its orders checked. `runs` are those that it was made from.
Diagnosis diagnose_study(const Verification& study, const std::vector<Measurement>& runs);

/// A fault that keeps its size objects to a pass, even where it is too small to spoil the orders.
std::vector<Check> check_equations(const Diagnosis& diagnosis);

}  // namespace fsi_analytic
