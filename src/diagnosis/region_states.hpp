// A region's state at its quadrature points, from a solver's results. A time derivative is the
// exact solution's plus a difference of the error, so that instants may lie several steps apart.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "diagnosis/run_fields.hpp"

namespace fsi_analytic {

/// At one quadrature point.
struct PointPair {
  PointState found;
  PointState interpolant;      ///< Of the exact solution, on the same cells
  double error;                ///< The square of the result's, in the region's motion
  double interpolation_error;  ///< Likewise
  double exact;                ///< The square of that motion
};

class RegionStates {
 public:
  /// The run has the region's motion: the fluid's velocity, or the solid's displacement.
  RegionStates(const Run& result, const RunFields& run, Region region);

  /// Whether a pressure or the solid's velocity is there, on the motion's cells.
  [[nodiscard]] bool has(Quantity quantity) const { return twins_.contains(quantity); }

  /// At the middle one of five instants, or at a single one, where time derivatives are then exact.
  /// `dt` is the solver's step.
  void visit(std::span<const RunInstant> instants, double dt,
             const std::function<void(const PointPair&)>& visitor) const;

 private:
  const Run* result_;
  const RunFields* run_;
  Region region_;
  std::map<Quantity, std::vector<Index>> twins_;  ///< Their cell for each of the motion's
};

}  // namespace fsi_analytic
