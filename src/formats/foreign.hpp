// Formats that users bring and that we do not read.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// Refuses a file whose name or first bytes show such a format, and says how to convert it.
void refuse_if_foreign(const Path& file, std::string_view head);

}  // namespace fsi_analytic
