// A case's wall, as a material of CalculiX.
#pragma once

#include <string>

#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

/// Returns the card of the elastic law, with its constants. A law that CalculiX lacks is refused,
/// with the options that give a case which it runs.
std::string calculix_law(const Parameters& parameters);

}  // namespace fsi_analytic
