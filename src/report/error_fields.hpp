// The error as a VTU series, to see where it sits.
#pragma once

#include "formats/dataset.hpp"
#include "norms/measurement.hpp"

namespace fsi_analytic {

/// Writes error.pvd and its steps, and returns its path. The run's files are read again.
Path write_error_fields(const Measurement& measurement, const Path& folder, Ranks& ranks,
                        const Progress& progress);

}  // namespace fsi_analytic
