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

/// An entry of a file that may also list one run's steps in no order.
struct ListedTime {
  double time;
  std::string label;  ///< Its file's name or its step's number, which grows as a run goes on.
};

/// Returns the times that restarts have abandoned and not written again, with warnings if there are
/// any. One run in no order abandons nothing.
std::set<double> abandoned_times(std::vector<ListedTime> entries, const std::string& file,
                                 Warnings& warnings);

}  // namespace fsi_analytic
