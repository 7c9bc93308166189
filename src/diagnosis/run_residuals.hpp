// All that is integrated over the fields of a run. The runs of a study are taken at the same times
// and with the same test functions, so that their residuals can be compared row by row.
#pragma once

#include "diagnosis/boundary_errors.hpp"
#include "diagnosis/diagnose.hpp"
#include "diagnosis/residual_table.hpp"

namespace fsi_analytic {

struct RunResiduals {
  const Measurement* measurement;
  double size;  ///< The level's h or dt
  double dt;    ///< The solver's time step, or 0 if it has none
  ResidualTable table;
  Eigen::VectorXd interpolant{};  ///< The residual of the exact solution's interpolant
  Eigen::VectorXd roughness{};    ///< The change in the residual if an instant is left out
  std::array<ErrorMap, 2> errors{};
  std::array<BoundaryErrors, 2> boundaries{};
};

/// Integrates the finest run, whose fields are given, and up to two before it that have the same
/// equations at the same times. The finest comes first.
std::vector<RunResiduals> integrate_runs(const Refinement& study, const RunFields& finest,
                                         const std::vector<Equation>& equations);

}  // namespace fsi_analytic
