// A solver with faults j of sizes a_j satisfies r + Σ a_j d_j ≈ 0, where r is the residual of the
// right equations and d_j is the change that fault j makes. This finds the sizes by least squares.
//
// Each row is divided by its noise. The noise's allowances are further columns, each with a row of
// its own that holds its coefficient near 0.
#pragma once

#include "diagnosis/noise.hpp"

namespace fsi_analytic {

struct Fit {
  std::vector<std::size_t> faults;  ///< Their places in the table
  Eigen::VectorXd sizes;            ///< The multiple of each one's change that the solver has
  Eigen::MatrixXd covariance;       ///< That of the sizes
  Eigen::VectorXd change;           ///< What the faults together add to the residual
  Eigen::VectorXd remainder;        ///< The residual that they and the allowances leave
};

class FaultFitter {
 public:
  /// The table must outlive the object.
  FaultFitter(const ResidualTable& residuals, Noise expected);

  [[nodiscard]] Fit fit(const std::vector<std::size_t>& faults) const;
  /// Returns the root mean square of a column over one equation's rows, in units of the noise.
  [[nodiscard]] double signal(Equation equation, const Eigen::VectorXd& column) const;
  /// Returns the signal of a fit's remainder. A factor changes the size of an equation's terms,
  /// and so its noise. Without that, any data would fit an equation whose factors are all 0.
  [[nodiscard]] double misfit(const Fit& fit, Equation equation) const;
  /// Returns the norm of that over all equations.
  [[nodiscard]] double misfit(const Fit& fit) const;
  /// Returns the size of an equation's terms with a fit's factors, over that without them.
  [[nodiscard]] double scaling(const Fit& fit, Equation equation) const;

  const ResidualTable* table;
  Noise noise;

 private:
  Eigen::VectorXd weights_;
  Eigen::MatrixXd allowances_;
  /// The weighted residual is column 0, and the faults' changes follow. `absorbed_` has the
  /// multiple of each allowance that fits a column best, and `gram_` the products of what is then
  /// left.
  Eigen::MatrixXd absorbed_;
  Eigen::MatrixXd gram_;
};

}  // namespace fsi_analytic
