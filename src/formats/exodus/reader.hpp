// Exodus II, in classic netCDF or netCDF-4.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// Element blocks and side sets become groups. All of the file's set is read; see file_set.hpp.
OpenedFile open_exodus(const Path& file);

}  // namespace fsi_analytic
