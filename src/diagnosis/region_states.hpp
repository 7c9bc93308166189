// The state of a region at its quadrature points, from a solver's results.
#pragma once

#include "diagnosis/error_map.hpp"
#include "diagnosis/run_fields.hpp"

namespace fsi_analytic {

/// Time derivatives come from differences over this many instants.
constexpr std::size_t instants_per_difference = 5;

/// Gets the solver's state at one point, the state of the exact solution's interpolant on the same
/// cells, and the point's share of the errors.
using PointVisitor = std::function<void(const PointState& found, const PointState& interpolant,
                                        const ErrorIntegrals& errors)>;

/// Visits the points of a region whose motion the run has, at the middle one of the instants. If
/// there is only one, the acceleration is the exact solution's. `dt` is the solver's time step.
void visit_points(const RunFields& fields, Region region, const Histories& histories, double dt,
                  const PointVisitor& visitor);

}  // namespace fsi_analytic
