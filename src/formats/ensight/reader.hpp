// EnSight Gold, which Fluent and STAR-CCM+ export.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_ensight(std::string_view head);

/// Each part is a block. Variables with different times are series of their own.
OpenedFile open_ensight(const Path& file);

}  // namespace fsi_analytic
