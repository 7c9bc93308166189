// The files that list the steps of a series.
#pragma once

#include "io/series.hpp"

namespace fsi_analytic {

Series read_pvd(const Path& file, Warnings& warnings);

/// ParaView's .series file
Series read_json_series(const Path& file, Warnings& warnings);

}  // namespace fsi_analytic
