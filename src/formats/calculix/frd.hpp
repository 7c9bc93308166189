// CalculiX's results, as text or binary.
#pragma once

#include <istream>
#include <memory>

#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_frd(std::string_view head);

/// Each call gives a new stream of the file's bytes.
using OpenStream = std::function<std::unique_ptr<std::istream>()>;

/// Keeps the mesh, and where each step's blocks begin. A node without a value gets NaN.
OpenedFile parse_frd(const OpenStream& open, const Path& file);

OpenedFile open_frd(const Path& file);

}  // namespace fsi_analytic
