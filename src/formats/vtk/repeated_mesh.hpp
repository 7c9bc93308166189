// A shortcut past VTK's reader, for the steps of a series that repeat their mesh.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// Gives what `read_whole` would. But if all that is not a field has the bytes of a known file,
/// only the fields are decoded. Whatever is unusual or damaged is left to `read_whole`.
Dataset read_vtu_reusing(const Path& file, KnownMeshes& known,
                         const std::function<Dataset()>& read_whole);

}  // namespace fsi_analytic
