// An order means something only if all runs were measured alike.
#pragma once

#include "norms/error_report.hpp"

namespace fsi_analytic {

/// Refuses runs that cover other times or parts of the domain, or were measured with other options.
/// `start` is the case's first instant.
void require_comparable(const std::vector<ErrorReport>& runs, double start);

/// Refuses a stored report that was not measured against this case and with these options. Returns
/// it with the options that it agrees with, though it does not record them.
ErrorReport as_measured_with(ErrorReport stored, const Parameters& parameters,
                             const ErrorOptions& options);

}  // namespace fsi_analytic
