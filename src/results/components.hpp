// Many solvers write each component of a vector or tensor as a scalar array of its own.
#pragma once

#include "run/source.hpp"

namespace fsi_analytic {

/// The vectors and tensors that these scalars make by their names, as vel_x and vel_y do.
std::vector<Source> join_components(const std::vector<Source>& arrays);

}  // namespace fsi_analytic
