// What a right solver leaves of the equations. Its results are not exact, and neither are our
// derivatives of them.
#pragma once

#include "diagnosis/run_residuals.hpp"

namespace fsi_analytic {

struct Noise {
  /// Adds to the expected sizes a share of a column's typical size in each row.
  void add(const ResidualTable& table, double share, const Eigen::VectorXd& column);
  void allow(const Eigen::VectorXd& column);

  Eigen::VectorXd sizes;  ///< The expected size of each row, of what has no known shape
  /// These parts have a known shape. A right solver has each about once or less, with either sign.
  std::vector<Eigen::VectorXd> allowances{};
  /// The errors of a discretisation are smooth and hardly average out. So all rows of an equation
  /// together weigh only as so many independent measurements.
  double measurements = 1;
  double margin = 0;  ///< A fault counts from this many times its noise.
  /// A residual that no fault explains has only its size to show, and may need more.
  double margin_of_place = 0;
};

/// Says which first-order errors in time a run is allowed to have.
enum class Schemes { usual, any };

/// One run has only its own mesh and step to go by. The exact solution's interpolant tells the
/// error of the mesh, and Taylor's series tells that of the step.
Noise noise_of_run(const RunResiduals& run, Schemes schemes = Schemes::usual);

/// In a study the levels decide. What is no fault shrinks, so the change from the level before
/// tells how much of it is left. There must be two or three runs, the finest first.
Noise noise_of_study(const std::vector<RunResiduals>& runs, const Refinement& study);

/// Returns the order at which an equation's residual approaches its limit, from three runs.
double order_of_changes(const std::vector<RunResiduals>& runs, Equation equation);

/// Returns the residual that rounding and a solver's tolerance leave at most.
Eigen::VectorXd least_noise(const RunResiduals& run);

}  // namespace fsi_analytic
