// Under --free-pressure, the constant in a solver's pressure is in its stress and traction too.
#pragma once

#include "run/run.hpp"

namespace fsi_analytic {

/// Reads a step, and under --free-pressure takes the constant of its pressures off its stress and
/// its traction. The pressures stay, since other series have a say in their constant.
Snapshot read_with_levelled_stresses(const Run& run, std::size_t series, std::size_t step);

}  // namespace fsi_analytic
