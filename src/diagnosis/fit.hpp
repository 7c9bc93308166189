// A solver with faults j of sizes a_j satisfies r + Σ a_j d_j ≈ 0, where r is the residual of the
// right equations and d_j is the change that fault j makes. This finds the sizes by least squares.
//
// Every fit also has bounded allowances for what is no fault: the residual that the exact
// solution's interpolant leaves on the same mesh, and the errors of time schemes. The former is
// also each row's expected noise, so a test function that the mesh does not resolve counts little.
#pragma once

#include "diagnosis/residual_table.hpp"

namespace fsi_analytic {

/// The best fit with some faults. Its residuals are in units of the noise.
struct Fit {
  /// Returns the root mean square of the remainder.
  [[nodiscard]] double misfit() const {
    return remainder.norm() / std::sqrt(static_cast<double>(remainder.size()));
  }

  std::vector<Eigen::Index> faults;  ///< Their places in the table
  std::vector<double> sizes;         ///< The multiple of each one's change that the solver has
  Eigen::VectorXd remainder;         ///< The residual that is left
  double scheme_error = 0;           ///< The root mean square of the part put down to the scheme
};

class FaultFitter {
 public:
  /// `interpolant` is the residual of the exact solution's interpolant. `least_noise` is relative
  /// to an equation's scale. Only the `checked` equations count.
  FaultFitter(const ResidualTable& residuals, const Eigen::VectorXd& interpolant,
              const EquationSet& checked, double least_noise);

  [[nodiscard]] Fit fit(const std::vector<Eigen::Index>& faults) const;
  /// Returns what a fit leaves in one equation, over that equation's scale.
  [[nodiscard]] double relative_misfit(const Fit& fit, Equation equation) const;

  const ResidualTable& table;
  std::vector<Eigen::Index> visible_faults;  ///< The others hardly change the checked equations.
  Fit faultless;

 private:
  [[nodiscard]] bool removes_an_equation(const Fit& fit) const;

  Eigen::Index allowances_;  ///< The number of columns that are in every fit
  // These three are the table's, with each row divided by its noise.
  Eigen::VectorXd residual_;
  Eigen::VectorXd scale_;
  Eigen::MatrixXd columns_;  ///< The interpolant's residual, the schemes, and then the faults
  Eigen::MatrixXd gram_;
};

}  // namespace fsi_analytic
