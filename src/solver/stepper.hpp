// Backward differences in time, and Newton's method within a step. With x the velocities and u
// their integrals, a step has
//
//   dx/dt = (x - x*) / w        u = u* + w x
//
// Backward Euler has w = dt, and the last instant's x* and u*. BDF2 extrapolates these from two.
#pragma once

#include <deque>
#include <optional>

#include "solver/factors.hpp"
#include "solver/scheme.hpp"

namespace fsi_analytic {

class Stepper {
 public:
  /// Starts from the exact solution, which under BDF2 also gives the instant one step earlier.
  /// The equations and the factors must outlive the object.
  Stepper(const Equations& equations, Factors& factors, double start, double period,
          double tolerance, Scheme scheme = Scheme::euler);

  [[nodiscard]] const State& state() const { return state_; }

  /// Throws StepFailure, and then keeps the state that it had.
  void advance_to(double time);

 private:
  struct PastStep {
    double time;
    Eigen::VectorXd values;
  };

  void prepare_step(double time);
  [[nodiscard]] State state_with(Eigen::VectorXd values) const;
  void factorise_at(const State& state);
  [[nodiscard]] State linear_step(const Eigen::VectorXd& load);
  void require_accurate(const State& next, const Eigen::VectorXd& load);
  [[nodiscard]] State nonlinear_step(const Eigen::VectorXd& load);
  [[nodiscard]] State newton(const Eigen::VectorXd& load, Eigen::VectorXd guess);
  [[nodiscard]] Eigen::VectorXd extrapolate(double time) const;
  /// Unknowns of one kind share a scale, which is the largest that any has been so far.
  using Scales = std::array<double, 3>;
  [[nodiscard]] Scales scales_with(const State& state) const;
  [[nodiscard]] double relative_size(const Eigen::VectorXd& correction, const Scales& scales) const;

  const Equations* equations_;
  Factors* factors_;
  double period_;
  double tolerance_;
  Scheme scheme_;
  State state_;
  std::optional<State> before_;   ///< The instant before, under BDF2
  State past_;                    ///< x* and u*, with the time of the step that is being taken
  std::deque<PastStep> history_;  ///< The latest first
  double weight_ = 0;             ///< w
  bool factorised_ = false;       ///< For this w, if perhaps at an earlier state

  /// Of a linear problem: the derivatives by the rates and by the integrals.
  SparseMatrix mass_;
  SparseMatrix stiffness_;

  enum Kind : std::uint8_t { fluid_velocity, solid_velocity, stress };
  std::vector<Kind> kinds_;
  Scales scales_{};
};

}  // namespace fsi_analytic
