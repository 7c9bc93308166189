#include "solver/stepper.hpp"

namespace fsi_analytic {
namespace {

/// A Jacobian is kept while each residual is at most this share of the one before.
constexpr double sufficient_decrease = 0.75;
constexpr int most_iterations = 200;
constexpr int most_factorisations = 12;
constexpr std::size_t history_length = 4;

}  // namespace

Stepper::Stepper(const Equations& equations, Factors& factors, double start, double period,
                 double tolerance)
    : equations_(&equations),
      factors_(&factors),
      period_(period),
      tolerance_(tolerance),
      state_(equations.conditions().initial_state(start)),
      history_{{start, state_.values}},
      kinds_(equations.spaces().size, stress) {
  const Spaces& spaces = equations.spaces();
  for (const Region region : both_regions) {
    for (const NodeUnknowns& node : spaces.unknowns[slot(region)]) {
      for (const Index unknown : std::span(node).first(component::pressure)) {
        if (unknown != no_unknown)
          kinds_[unknown] = region == Region::fluid ? fluid_velocity : solid_velocity;
      }
    }
  }
  if (spaces.nonlinear) return;
  mass_ = equations.jacobian(state_, {.rate = 1}).pruned(0, 0);
  stiffness_ = equations.jacobian(state_, {.integral = 1}).pruned(0, 0);
}

void Stepper::advance_to(double time) {
  // Equal steps differ by the rounding of their ends, which must not cost a factorisation.
  const double dt = time - history_.front().time;
  if (std::abs(dt - dt_) > 1e-9 * dt) {
    dt_ = dt;
    factorised_ = false;
  }
  const Eigen::VectorXd load = equations_->conditions().load(time);
  state_ = equations_->spaces().nonlinear ? nonlinear_step(load, time) : linear_step(load);
  history_.push_front({time, state_.values});
  if (history_.size() > history_length) history_.pop_back();
}

State Stepper::state_with(Eigen::VectorXd values) const {
  State next{.rates = (values - state_.values) / dt_, .integrals = state_.integrals + dt_ * values};
  next.values = std::move(values);
  return next;
}

void Stepper::factorise_at(const State& state) {
  factorised_ = false;
  factors_->factorise(equations_->jacobian(state, {1, 1 / dt_, dt_}));
  factorised_ = true;
}

/// The left side is J x - M x_old / dt + S u_old, so a step needs no integration.
State Stepper::linear_step(const Eigen::VectorXd& load) {
  const bool fresh = !factorised_;
  if (fresh) factorise_at(state_);
  State next = state_with(
      factors_->solve(load + mass_ * state_.values / dt_ - stiffness_ * state_.integrals));
  if (!next.values.allFinite()) throw StepFailure("the solution is not finite");
  if (fresh) require_accurate(next, load);
  return next;
}

/// Rounding can hide that a matrix is singular. Newton's correction, which should be zero, shows
/// it.
void Stepper::require_accurate(const State& next, const Eigen::VectorXd& load) {
  const double error = relative_size(factors_->solve(equations_->left_side(next) - load), next);
  if (error <= tolerance_) return;
  throw StepFailure(fmt::format(
      "the matrix is almost singular: rounding changes the solution by {:.2g}, and the tolerance "
      "is {:g}",
      error, tolerance_));
}

State Stepper::nonlinear_step(const Eigen::VectorXd& load, double time) {
  try {
    return newton(load, extrapolate(time));
  } catch (const StepFailure&) {
    // After a long step, the old Jacobian and the extrapolation can both be far off. With all
    // velocities zero, the cells are as they were.
    factorised_ = false;
    return newton(load, Eigen::VectorXd::Zero(load.size()));
  }
}

/// The residual r is measured as J^-1 r, since its own rows have different units.
State Stepper::newton(const Eigen::VectorXd& load, Eigen::VectorXd guess) {
  State trial = state_with(std::move(guess));
  double previous = std::numeric_limits<double>::infinity();
  int factorisations = 0;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const Eigen::VectorXd residual = equations_->left_side(trial) - load;
    if (!residual.allFinite()) throw StepFailure("Newton's method turned a cell inside out");
    Eigen::VectorXd correction;
    if (factorised_) correction = factors_->solve(residual);
    if (!factorised_ || !(relative_size(correction, trial) <= sufficient_decrease * previous)) {
      if (++factorisations > most_factorisations) break;
      factorise_at(trial);
      correction = factors_->solve(residual);
    }
    trial = state_with(trial.values - correction);
    previous = relative_size(correction, trial);
    if (previous <= tolerance_) return trial;
  }
  throw StepFailure(fmt::format(
      "Newton's method did not converge: its last correction was {:.2g}, and the tolerance is {:g}",
      previous, tolerance_));
}

/// By the polynomial through the last few instants.
Eigen::VectorXd Stepper::extrapolate(double time) const {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(state_.values.size());
  for (const PastStep& known : history_) {
    double weight = 1;
    for (const PastStep& other : history_) {
      if (&other != &known) weight *= (time - other.time) / (known.time - other.time);
    }
    sum += weight * known.values;
  }
  return sum;
}

/// The root mean square of the correction, with each unknown over the scale of its kind.
double Stepper::relative_size(const Eigen::VectorXd& correction, const State& state) {
  std::array<double, 3> squares{};
  for (Eigen::Index i = 0; i < correction.size(); ++i) {
    double& scale = scales_[kinds_[i]];
    scale = std::max(scale, std::abs(state.values[i]));
    // In steady flow the solid is at rest, and only its displacement gives a scale.
    if (kinds_[i] == solid_velocity)
      scale = std::max(scale, std::abs(state.integrals[i]) / period_);
    squares[kinds_[i]] += correction[i] * correction[i];
  }
  double sum = 0;
  for (std::size_t kind = 0; kind < squares.size(); ++kind)
    sum += squares[kind] == 0 ? 0 : squares[kind] / (scales_[kind] * scales_[kind]);
  return std::sqrt(sum / static_cast<double>(correction.size()));
}

}  // namespace fsi_analytic
