// Which orders of accuracy are expected, and whether the runs show them.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// Adds the claimed order for the motion of each region, unless another one is expected of it.
std::vector<Expectation> with_claim(const std::vector<Expectation>& given, const Claim& claim,
                                    const ErrorReport& run);

/// Judges each of the study's expectations.
std::vector<OrderCheck> check_orders(const Verification& study);

}  // namespace fsi_analytic
