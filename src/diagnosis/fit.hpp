// A solver with faults j of sizes a_j has the residual r + Σ a_j d_j ≈ 0. This finds the sizes by
// least squares. Two things that are no faults are in every fit, within bounds: the errors of time
// schemes, and the residual that the exact solution's interpolant leaves on the same mesh. The last
// also sets each row's weight, so that a test function which the mesh does not resolve counts for
// little.
#pragma once

#include <array>
#include <vector>

#include "diagnosis/residual_table.hpp"

namespace fsi_analytic {

/// The residual that some faults leave, once the discretisation has had its share.
struct Fit {
  std::vector<Eigen::Index> faults;  ///< Columns of the table
  std::vector<double> sizes;         ///< The multiple of each one's change that the solver has
  Eigen::VectorXd left;              ///< In units of the noise
  double scheme = 0;                 ///< The size of the time scheme's part, likewise

  [[nodiscard]] double misfit() const {
    return left.norm() / std::sqrt(static_cast<double>(left.size()));
  }
  /// In the equation that has the most.
  [[nodiscard]] double worst_misfit() const;
};

class FaultFitter {
 public:
  /// `interpolant` is the residual of the exact solution's interpolant. `least_noise` is relative
  /// to an equation's scale. Only the `checked` equations count.
  FaultFitter(const ResidualTable& table, const Eigen::VectorXd& interpolant,
              const std::array<bool, equation_count>& checked, double least_noise);

  [[nodiscard]] Fit fit(const std::vector<Eigen::Index>& faults) const;
  /// The faults that change the checked equations at all.
  [[nodiscard]] std::vector<Eigen::Index> visible_faults() const;
  /// What a fit leaves in one equation, over that equation's scale.
  [[nodiscard]] double relative_misfit(const Fit& fit, Equation equation) const;

 private:
  /// Any data satisfy an equation whose terms all have a factor near 0, so that explains nothing.
  [[nodiscard]] bool removes_an_equation(const Fit& fit) const;

  const ResidualTable* table_;
  Eigen::VectorXd weights_;  ///< By row: one over the noise, or 0
  Eigen::VectorXd residual_;
  Eigen::MatrixXd columns_;  ///< Weighted: the interpolant's residual, the schemes, then the faults
  Eigen::MatrixXd gram_;
  Eigen::VectorXd projections_;
  Eigen::Index allowances_;  ///< The columns that are in every fit
};

}  // namespace fsi_analytic
