// How the results change from one run to another on the same mesh. The error of the mesh is the
// same in both and drops out, so these changes fall at the order of the time scheme alone.
#pragma once

#include "norms/measurement.hpp"

namespace fsi_analytic {

/// For each run but the first, returns its report with the norms of its difference from the run
/// before in place of those of its error. All are taken at the instants that every run has. The
/// list is empty if there are no such instants, or if the runs do not have the same cells.
std::vector<ErrorReport> changes_between(const std::vector<const Measurement*>& runs);

}  // namespace fsi_analytic
