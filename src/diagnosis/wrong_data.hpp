// If the equations hold and yet the error is large, the boundary or initial data may be wrong. They
// are blamed only where they are measured to be.
#pragma once

#include "diagnosis/run_residuals.hpp"

namespace fsi_analytic {

/// Returns the boundaries whose data are wrong, or else the initial data if those are.
std::vector<Finding> find_wrong_data(const RunResiduals& run);

}  // namespace fsi_analytic
