// The weak form of the right equations on some data, and what each fault would add to it.
#pragma once

#include "diagnosis/faults.hpp"
#include "diagnosis/weak_form.hpp"

namespace fsi_analytic {

/// It has a row for each test function at each instant.
struct ResidualTable {
  explicit ResidualTable(const Parameters& parameters);

  /// Appends the rows of one instant, from a WeakForm of `integrands`.
  void add_instant(const Eigen::MatrixXd& integrals);
  /// Returns the root mean square of a column over one equation's rows.
  [[nodiscard]] static double size_in(Equation equation, const Eigen::VectorXd& column);

  std::vector<Fault> faults;
  /// These are right_equations(), constraint_scales(), scheme_errors(), and each fault's change.
  std::vector<Integrand> integrands;

  Eigen::VectorXd residual;  ///< The sum of the terms of the right equations
  Eigen::VectorXd scale;     ///< The sum of their magnitudes, and of constraint_scales()
  Eigen::MatrixXd schemes;   ///< A column for each of scheme_errors()
  Eigen::MatrixXd changes;   ///< A column for each fault
};

}  // namespace fsi_analytic
