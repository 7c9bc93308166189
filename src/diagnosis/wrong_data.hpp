// Boundary and initial data that were measured to differ from ours.
#pragma once

#include "diagnosis/run_residuals.hpp"

namespace fsi_analytic {

/// The run must satisfy its equations. The clearest finding comes first.
std::vector<Finding> find_wrong_boundaries(const RunResiduals& run);

std::optional<Finding> find_wrong_start(const RunResiduals& run);

/// For a fluid alone that writes the velocity on its wall, says whether that converges too slowly.
std::optional<Finding> find_slow_wall_velocity(const Refinement& study);

}  // namespace fsi_analytic
