#pragma once

#include <string>
#include <vector>

#include "case/json.hpp"

namespace fsi_analytic {

/// Applies each "KEY=VALUE", such as "geometry.axis=[1,0,0]" or
/// "pressure_gradient.harmonics[1].phase=0.3". A value that is not JSON is text; null removes the
/// key.
void apply_overrides(Json& document, const std::vector<std::string>& overrides);

}  // namespace fsi_analytic
