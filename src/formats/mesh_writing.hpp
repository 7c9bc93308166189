#pragma once

#include "formats/vtk/codec.hpp"

namespace fsi_analytic {

/// What a writer of generated meshes may need to know.
struct MeshWriting {
  Encoding encoding = Encoding::zlib;
  bool axisymmetric = false;
};

}  // namespace fsi_analytic
