// Sorts the fields of a Gmsh file into instants.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_gmsh(std::string_view head);

/// Fields belong together by their times, or by their step indices where the times are all alike.
/// A field that stands only once in a series, such as a region's tag, belongs to every step.
/// A file with several steps stays in memory for as long as they do.
OpenedFile open_gmsh(const Path& file);

}  // namespace fsi_analytic
