// The wall's natural periods, with its inner face free of shear. A quasi-static fluid adds no
// damping, so there a harmonic with such a period has no bounded solution.
#pragma once

#include <vector>

#include "fsi_analytic/solution.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

/// The values of pressure_gradient.period that put harmonic n on a natural period: the next shorter
/// one and, if there is one, the next longer. Empty for a quasi-static solid and for n = 0.
std::vector<double> nearest_resonances(const Parameters& parameters, int n);

/// Refuses a case at resonance, and warns of one close to it.
Warnings check_resonance(const Parameters& parameters);

}  // namespace fsi_analytic
