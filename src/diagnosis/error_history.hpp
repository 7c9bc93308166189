// What the course of the error in time shows by itself: a run that blows up, that jumps at one
// step, or that is wrong from its start.
#pragma once

#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

/// Returns each instant with a quantity's error there, over the largest size that the exact field
/// has in the run. It ends where the values stop being finite.
std::vector<std::array<double, 2>> error_history(const ErrorReport& report, Quantity quantity);

std::optional<Finding> find_instability(const Measurement& run);
std::optional<Finding> find_jump(const Measurement& run);
/// `least` is the relative error that the mesh could explain.
std::optional<Finding> find_wrong_start(const Measurement& run, double least);

}  // namespace fsi_analytic
