// Which steps count when a run was restarted, in every format and across files.
#pragma once

#include <set>
#include <vector>

#include "support/errors.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {

/// A restart abandons every step that was written before it, at or beyond its own first time.
inline bool is_abandoned(double time, double restart) {
  return time > restart || same_time(time, restart, 0);
}

/// Returns the positions of the steps that count, given their times in the order of writing. It
/// appends the position of each restart's first step to `restarts`.
std::vector<std::size_t> steps_that_count(const std::vector<double>& times,
                                          std::vector<std::size_t>& restarts);

std::string restart_warning(const std::string& file, double time);

/// Returns the times that restarts have abandoned and not written again, with warnings if there are
/// any. This is for formats that may also list one run's steps in no order, which abandons nothing.
std::set<double> abandoned_times(std::vector<double> times, const std::string& file,
                                 Warnings& warnings);

}  // namespace fsi_analytic
