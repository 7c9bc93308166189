// Some writers put a whole run into one file, with the step or the time in each array's name.
#pragma once

#include "results/series.hpp"

namespace fsi_analytic {

/// If a series has only one step, with this content, and its arrays have names such as
/// "velocity_00025" or "Pressure_@_t=0.25", it gets a step for each such ending. Returns whether
/// it did. Arrays without an ending belong to every step.
bool split_steps_in_arrays(FileSeries& series, const Dataset& content);

}  // namespace fsi_analytic
