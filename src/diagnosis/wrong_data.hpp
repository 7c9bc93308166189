// Boundary and initial data that were measured to differ from ours.
#pragma once

#include "diagnosis/run_residuals.hpp"

namespace fsi_analytic {

/// The run must satisfy its equations. The clearest finding comes first.
std::vector<Finding> find_wrong_boundaries(const RunResiduals& run);

/// `residual` is the largest share of its terms by which an equation fails.
std::optional<Finding> find_wrong_start(const RunResiduals& run, double residual);

}  // namespace fsi_analytic
