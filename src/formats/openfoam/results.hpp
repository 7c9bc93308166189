// The time folders of an OpenFOAM case, as the solver writes them.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_foam_case(const Path& folder);

/// Returns a step for each time that the solver has written, whole or in processor folders. Its
/// cells have U and p. Each wall is a block too, with its velocity. Where there is a
/// wallShearStress, the wall has that and the whole traction.
std::vector<StoredStep> open_foam_results(const Path& folder);

}  // namespace fsi_analytic
