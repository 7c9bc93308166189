// Which instants of a series count, and with what weight.
#pragma once

#include <cmath>
#include <vector>

#include "run/error_options.hpp"

namespace fsi_analytic {

struct Window {
  /// A missing step doubles a gap, and a solver that adapts its step mildly does not.
  [[nodiscard]] bool is_uneven() const { return longest > 1.5 * shortest; }

  double from;  ///< It equals `to` for a single instant.
  double to;
  double spacing;                  ///< The mean step, or the median if uneven; NaN for one instant.
  std::vector<double> weights;     ///< For each time; NaN if it is not to be read at all.
  double shortest = std::nan("");  ///< The shortest and the longest step.
  double longest = shortest;
};

/// `times` increase. Each instant in (from, to] weighs the time since the one before. By default
/// the first instant has no weight, unless it lies a step or half a step after the case's start.
Window choose_window(const std::vector<double>& times, double case_start,
                     const TimeOptions& options);

}  // namespace fsi_analytic
