// XDMF 2 and 3.
#pragma once

#include <string_view>
#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_xdmf(std::string_view head);

/// Collections with the same times make one series. The arrays are read only with their step.
OpenedFile open_xdmf(const Path& file);

/// The files from which this one includes whole grids.
std::vector<Path> xdmf_members(const Path& file);

}  // namespace fsi_analytic
