#pragma once

#include <string>
#include "formats/sink.hpp"
#include "formats/vtk/codec.hpp"

namespace fsi_analytic {

/// What a writer of generated meshes may need to know.
struct MeshWriting {
  Encoding encoding = Encoding::zlib;
  bool axisymmetric = false;
  Sink* data_file = nullptr;  ///< For a format that keeps its arrays in a second file
  std::string data_name;
};

}  // namespace fsi_analytic
