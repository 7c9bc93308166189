// VTK's format in HDF5. VTK 9.1's own reader knows neither steps nor polydata.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// An unstructured grid or polydata. The partitions of a step become one block.
OpenedFile open_vtkhdf(const Path& file);

}  // namespace fsi_analytic
