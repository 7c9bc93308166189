// Which orders of accuracy are expected, and whether the runs show them.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// Expects the claimed order of each motion that a run has, unless another one is expected of it.
/// It also expects an order of the data that `couple` has read, unless `coupling` is null.
void add_claimed_orders(std::vector<Expectation>& expectations, const Assignment& assignment,
                        const ErrorReport& run, const CouplingReport* coupling);

/// Judges each of the study's expectations.
std::vector<Check> check_expectations(const Verification& study);

/// Every field that a solver writes must reach first order. Returns the checks of those that do
/// not.
std::vector<Check> check_other_fields(const Verification& study);

}  // namespace fsi_analytic
