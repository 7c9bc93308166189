// Doubts stand beside the verdict, and count only in a strict study. docs/converge.md lists them.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// The study's orders must have been checked.
std::vector<Doubt> find_doubts(const Verification& study);

}  // namespace fsi_analytic
