// A state as arrays over the nodes, in the case's own frame.
#pragma once

#include <string>
#include <vector>

#include "solver/spaces.hpp"

namespace fsi_analytic {

/// Velocity, pressure and displacement. That of the fluid is its mesh's: zero in a linear problem.
std::vector<DataArray> region_fields(const Spaces& spaces, Region region, const State& state,
                                     const Placement& placement);

/// The multiplier, on the nodes of Spaces::interface.
DataArray interface_traction(const Spaces& spaces, const State& state, const Placement& placement);

}  // namespace fsi_analytic
