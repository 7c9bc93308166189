// The "time" section of the case file.
#pragma once

#include <optional>
#include <vector>

#include "case/json.hpp"

namespace fsi_analytic {

std::vector<double> evenly_spaced(double start, double end, std::size_t steps);

std::vector<double> read_times(const std::optional<JsonItem>& section, double period);

/// Start, end and steps where those give exactly these times; the list of values otherwise.
Json write_times(const std::vector<double>& times);

}  // namespace fsi_analytic
