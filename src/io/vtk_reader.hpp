// VTK's formats, read by VTK. Files that list other files are followed here, since VTK's own
// readers for them pass over a missing piece.
#pragma once

#include "io/dataset.hpp"

namespace fsi_analytic {

Dataset read_vtk_xml(const Path& file);
Dataset read_vtk_legacy(const Path& file);

}  // namespace fsi_analytic
