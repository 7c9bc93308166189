// Boundary and initial data that were measured to differ from ours.
#pragma once

#include "diagnosis/run_residuals.hpp"

namespace fsi_analytic {

/// The run must satisfy its equations. The clearest finding comes first.
std::vector<Finding> find_wrong_boundaries(const RunResiduals& run);

std::optional<Finding> find_wrong_start(const RunResiduals& run);

}  // namespace fsi_analytic
