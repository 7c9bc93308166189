// What may explain a study's orders. A cause is named only where the runs give evidence of it.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

std::vector<std::string> find_notes(const Verification& study);

}  // namespace fsi_analytic
