// Simple mistakes that would explain most of an error.
#pragma once

#include "norms/measurement.hpp"

namespace fsi_analytic {

/// For each quantity, the change that would remove most of the error at its probes, if there is
/// one.
std::vector<std::string> find_hints(const Measurement& measurement);

}  // namespace fsi_analytic
