// Whether a study's results are of the problem that it set: on all of its mesh, and up to its end.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// Throws FailedCheck if a level has the cells of the one before, so that no order can be taken.
void require_finer_meshes(const std::vector<ErrorReport>& runs);

/// Returns the checks that do not pass. The study has an assignment, whose meshes belong to `runs`.
std::vector<Check> check_scope(const Verification& study, const std::vector<Measurement>& runs);

}  // namespace fsi_analytic
