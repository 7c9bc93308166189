// Integrals and extremes of one quantity's error e at one instant, from which its norms follow.
#pragma once

#include <cmath>

#include "support/vec3.hpp"

namespace fsi_analytic {

/// A pressure's error is kept as a mean and the spread about it, so that any constant can be taken
/// off later without cancellation. For a vector the mean is zero and the range is that of |e|.
struct Sums {
  void add(const Sums& other) {
    const double share = other.size > 0 ? other.size / (size + other.size) : 0;
    const double gap = other.mean - mean;
    spread += other.spread + gap * gap * size * share;
    mean += gap * share;
    size += other.size;
    exact += other.exact;
    slope += other.slope;
    exact_slope += other.exact_slope;
    range.add(other.range);
    exact_peak = std::max(exact_peak, other.exact_peak);
  }

  /// The integral of |e - constant|².
  [[nodiscard]] double square(double constant) const {
    return spread + size * (mean - constant) * (mean - constant);
  }
  [[nodiscard]] double peak(double constant) const {
    return std::max(std::abs(range.low - constant), std::abs(range.high - constant));
  }

  double size = 0;  ///< The volume, area or length
  double mean = 0;
  double spread = 0;       ///< The integral of |e - mean|²
  double exact = 0;        ///< Of |exact|²
  double slope = 0;        ///< Of |grad e|²; NaN where there is no gradient.
  double exact_slope = 0;  ///< Of |grad exact|²
  Range range;
  double exact_peak = 0;
};

}  // namespace fsi_analytic
