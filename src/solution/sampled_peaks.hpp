#pragma once

#include "solution/family.hpp"

namespace fsi_analytic {

/// For a family whose fields vary along the axis: by a search over the domain and a period.
Peaks sampled_peaks(const Family& family, const Parameters& parameters);

}  // namespace fsi_analytic
