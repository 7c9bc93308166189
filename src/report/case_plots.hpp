// The figures of `plot`.
#pragma once

#include <string>

#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

/// Profiles at `phases` instants of a period, and the pressure over time.
std::string case_svg(const Solution& solution, int phases);

/// Those figures with the table of `info`, and an animation.
std::string case_html(const Solution& solution, int phases, const std::string& title);

}  // namespace fsi_analytic
