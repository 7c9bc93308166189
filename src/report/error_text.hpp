#pragma once

#include "norms/error_report.hpp"

namespace fsi_analytic {

/// Such as "Space-time norms over (0, 1.024]".
std::string describe_window(const ErrorReport& report);

/// The table of norms, then the hints.
std::string error_text(const ErrorReport& report);

/// The L2 errors at each instant.
std::string steps_text(const ErrorReport& report);

}  // namespace fsi_analytic
