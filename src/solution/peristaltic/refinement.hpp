// Solves the peristaltic problem on finer and finer grids, until two agree.
#pragma once

#include "solution/peristaltic/grid_fields.hpp"

namespace fsi_analytic {

struct RefinedSolution {
  GridFields fields;
  /// The largest difference from the grid before, as a share of each field's peak. That is the
  /// error of the coarser grid, and ours is smaller.
  double accuracy;
};

constexpr double intended_accuracy = 1e-10;

/// Refuses a case that does not get to 1e-8, with the cause and a setting that has been tried.
RefinedSolution solve_peristaltic(const Parameters& parameters);

}  // namespace fsi_analytic
