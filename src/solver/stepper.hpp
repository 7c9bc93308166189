// Backward Euler in time, and Newton's method within a step.
#pragma once

#include <deque>

#include "solver/factors.hpp"

namespace fsi_analytic {

class Stepper {
 public:
  /// Starts from the exact solution. The equations and the factors must outlive the object.
  Stepper(const Equations& equations, Factors& factors, double start, double period,
          double tolerance);

  [[nodiscard]] const State& state() const { return state_; }

  /// Throws StepFailure, and then keeps the state that it had.
  void advance_to(double time);

 private:
  struct PastStep {
    double time;
    Eigen::VectorXd values;
  };

  [[nodiscard]] State state_with(Eigen::VectorXd values) const;
  void factorise_at(const State& state);
  [[nodiscard]] State linear_step(const Eigen::VectorXd& load);
  void require_accurate(const State& next, const Eigen::VectorXd& load);
  [[nodiscard]] State nonlinear_step(const Eigen::VectorXd& load, double time);
  [[nodiscard]] State newton(const Eigen::VectorXd& load, Eigen::VectorXd guess);
  [[nodiscard]] Eigen::VectorXd extrapolate(double time) const;
  [[nodiscard]] double relative_size(const Eigen::VectorXd& correction, const State& state);

  const Equations* equations_;
  Factors* factors_;
  double period_;
  double tolerance_;
  State state_;
  std::deque<PastStep> history_;  ///< The latest first
  double dt_ = 0;
  bool factorised_ = false;  ///< For this dt, if perhaps at an earlier state

  /// Of a linear problem: the derivatives by the rates and by the integrals.
  SparseMatrix mass_;
  SparseMatrix stiffness_;

  /// Unknowns of one kind share a scale, which is the largest that any has been so far.
  enum Kind : std::uint8_t { fluid_velocity, solid_velocity, stress };
  std::vector<Kind> kinds_;
  std::array<double, 3> scales_{};
};

}  // namespace fsi_analytic
