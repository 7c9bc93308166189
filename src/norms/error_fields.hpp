// The error as a VTU series, to see where it sits.
#pragma once

#include "norms/run_errors.hpp"

namespace fsi_analytic {

/// Writes error.pvd and its steps, and returns its path. The result's files are read again.
Path write_error_fields(const Result& result, const Measurement& measurement, const Path& folder,
                        Ranks& ranks, const Progress& progress);

}  // namespace fsi_analytic
