#pragma once

#include "norms/error_report.hpp"
#include "run/run.hpp"

namespace fsi_analytic {

/// Such as "Space-time norms over (0, 1.024]".
std::string describe_window(const ErrorReport& report);

/// The table of norms, then the hints.
std::string error_text(const ErrorReport& report);

/// The L2 errors at each instant.
std::string steps_text(const ErrorReport& report);

/// A line for the array of each quantity, and one on where the times come from.
std::string describe_sources(const Run& run);

}  // namespace fsi_analytic
