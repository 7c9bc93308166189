// Exact fields at listed points, as CSV.
#pragma once

#include <functional>
#include <optional>

#include "formats/csv/points.hpp"
#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

struct SampleOptions {
  std::vector<double> times;  ///< Unused if the list has a time for each point.
  std::vector<Field> fields;
  std::optional<Region> region;
  Conventions conventions;
};

/// Checks every point, and then passes the table to `sink` in pieces. A point on the interface gets
/// a row for each region, unless the list or the options name one.
void write_samples(const Solution& solution, const PointList& list, const SampleOptions& options,
                   const std::function<void(std::string_view)>& sink);

}  // namespace fsi_analytic
