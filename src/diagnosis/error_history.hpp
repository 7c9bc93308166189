// What the course of the error in time shows by itself: a run that blows up, or that jumps.
#pragma once

#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

/// A solver carries these from step to step.
constexpr std::array state_quantities{Quantity::fluid_velocity, Quantity::solid_displacement,
                                      Quantity::solid_velocity};

/// Returns each instant with a quantity's error there, over the largest size that the exact field
/// has in the run. It ends where the values stop being finite.
std::vector<std::array<double, 2>> error_history(const ErrorReport& report, Quantity quantity);

std::optional<Finding> find_instability(const Measurement& run);
std::optional<Finding> find_jump(const Measurement& run);

}  // namespace fsi_analytic
