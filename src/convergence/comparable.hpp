// An order means something only if all runs were measured alike.
#pragma once

#include <string>
#include <vector>

#include "convergence/study.hpp"

namespace fsi_analytic {

/// Refuses runs that cover other times or parts of the domain, or were measured with other options.
void require_comparable(const std::vector<ErrorReport>& runs, const CaseOutline& outline);

/// Whether an option only says how one run's files are to be read, and so may differ among runs.
bool describes_files(const std::string& option);
/// Whether it chooses the instants.
bool chooses_window(const std::string& option);

}  // namespace fsi_analytic
