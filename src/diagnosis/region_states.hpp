// The state of a region at its quadrature points, from a solver's results.
#pragma once

#include "diagnosis/run_fields.hpp"

namespace fsi_analytic {

/// The states at one point, for each of the `Version` of trajectory.hpp. Only `found` has the
/// fields of other steps.
struct PointStates {
  PointState found;
  PointState interpolant;
  PointState rough;
  Vec3 exact_motion;  ///< The exact velocity of the fluid there, or displacement of the wall
};

/// Returns the fluid's velocity or the wall's displacement, with its gradient.
inline std::pair<Vec3, Matrix3> motion_in(const PointState& state) {
  return state.region == Region::fluid ? std::pair(state.v, state.grad_v)
                                       : std::pair(state.u, state.h);
}

/// Visits the points of a region whose motion the run has. If the histories have only one instant,
/// the error is taken to be constant in time. `dt` is the solver's time step.
void visit_points(const RunFields& fields, Region region, const Histories& histories, double time,
                  double dt, const std::function<void(const PointStates&)>& visitor);

}  // namespace fsi_analytic
