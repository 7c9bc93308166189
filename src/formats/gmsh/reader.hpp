#pragma once

#include <string_view>

#include "formats/gmsh/builder.hpp"

namespace fsi_analytic {

/// Gmsh's formats 2.2, 4.0 and 4.1, text or binary. Physical groups become the mesh's groups.
GmshFile parse_gmsh(std::string_view bytes);

}  // namespace fsi_analytic
