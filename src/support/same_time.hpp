#pragma once

#include <algorithm>
#include <cmath>

namespace fsi_analytic {

/// Whether two times stand for one instant of a series whose steps are about `step` long. Give NaN
/// if there are no steps, and 0 if they may be arbitrarily short.
inline bool same_time(double a, double b, double step) {
  const double size = std::max(std::abs(a), std::abs(b));
  const double summed = 1e-11 * size;  // What adding up 100,000 steps can lose
  const double printed = 1e-5 * size;  // Six digits, as C's %g writes
  if (std::isnan(step)) return std::abs(a - b) <= printed;
  // A hundredth of a step is never meant as another instant, and a quarter may be.
  return std::abs(a - b) <= std::max(summed, std::clamp(printed, 0.01 * step, 0.25 * step));
}

}  // namespace fsi_analytic
