// The weak form of the right equations on some data, and what each fault would add to it.
#pragma once

#include "diagnosis/faults.hpp"
#include "diagnosis/weak_form.hpp"

namespace fsi_analytic {

/// It has a row for each test function at each instant.
struct ResidualTable {
  ResidualTable(const Parameters& parameters, TestFunctions tests, bool has_wall_velocity);

  /// Returns an empty weak form of all that the table holds, for the instant with this number.
  [[nodiscard]] WeakForm form(std::size_t instant) const;
  /// Returns the like for the right equations alone.
  [[nodiscard]] WeakForm right_form(std::size_t instant) const;
  /// Appends the rows of one instant, from its form().
  void add_instant(const WeakForm& instant);

  /// Returns the root mean square of a column over one equation's rows.
  [[nodiscard]] double size_in(Equation equation, const Eigen::VectorXd& column) const;
  /// Returns the same, over the size of that equation's terms.
  [[nodiscard]] double share_of(Equation equation, const Eigen::VectorXd& column) const;
  /// Returns the largest such share of the residual, among all equations.
  [[nodiscard]] double worst_share() const;
  /// Returns a column with zeros in the rows of all other equations.
  [[nodiscard]] Eigen::VectorXd only_in(Equation equation, Eigen::VectorXd column) const;

  TestFunctions functions;
  std::vector<SchemeError> schemes;
  std::vector<Fault> faults;

  Eigen::VectorXd residual;       ///< The sum of the terms of the right equations
  Eigen::VectorXd scale;          ///< The sum of their magnitudes, and of constraint_scales()
  Eigen::VectorXd bounds;         ///< See WeakForm::bounds.
  Eigen::VectorXd unit_pressure;  ///< The load of a uniform pressure of 1
  Eigen::MatrixXd scheme_changes;
  Eigen::MatrixXd fault_changes;

 private:
  std::vector<Integrand> integrands_;  ///< Those of all the members above, in their order
};

}  // namespace fsi_analytic
