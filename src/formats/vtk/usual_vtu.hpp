// A shortcut past VTK's reader, which is several times slower, for the usual kind of VTU file.
#pragma once

#include <optional>
#include <string>
#include "formats/dataset.hpp"

namespace fsi_analytic {

/// One piece without polyhedra, compressed with zlib or not at all. If all that is not a field has
/// the bytes of a known file, only the fields are decoded. Gives nothing for any other file, or a
/// damaged one: those are for VTK's reader, which also names the fault.
std::optional<Dataset> parse_usual_vtu(std::string bytes, KnownMeshes& known);

}  // namespace fsi_analytic
