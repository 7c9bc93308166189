#include "solver/stepper.hpp"
#include <tuple>
#include <utility>

namespace fsi_analytic {
namespace {

/// A Jacobian is kept while each residual is at most this share of the one before.
constexpr double sufficient_decrease = 0.75;
constexpr int most_iterations = 200;
constexpr int most_factorisations = 25;
constexpr double least_damping = 1.0 / 64;
constexpr std::size_t history_length = 4;

}  // namespace

Stepper::Stepper(const Equations& equations, Factors& factors, double start, double period,
                 double tolerance, Scheme scheme)
    : equations_(&equations),
      factors_(&factors),
      period_(period),
      tolerance_(tolerance),
      scheme_(scheme),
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

void Stepper::prepare_step(double time) {
  const double dt = time - state_.time;
  double weight = dt;
  past_ = {.values = state_.values, .integrals = state_.integrals, .time = time};
  if (scheme_ == Scheme::bdf2) {
    if (!before_) before_ = equations_->conditions().initial_state(state_.time - dt);
    const double ratio = dt / (state_.time - before_->time);
    const double ahead = ratio * ratio / (1 + 2 * ratio);  // A third, for equal steps
    past_.values += ahead * (state_.values - before_->values);
    past_.integrals += ahead * (state_.integrals - before_->integrals);
    weight *= (1 + ratio) / (1 + 2 * ratio);
  }
  // Equal steps differ by the rounding of their ends, which must not cost a factorisation.
  if (std::abs(weight - weight_) > 1e-9 * weight) {
    weight_ = weight;
    factorised_ = false;
  }
}

void Stepper::advance_to(double time) {
  prepare_step(time);
  const Conditions& conditions = equations_->conditions();
  Eigen::VectorXd load = conditions.load(time);
  for (Index i = 0; i < load.size(); ++i) {
    if (conditions.role(i) == Role::led) load[i] = (load[i] - past_.integrals[i]) / weight_;
  }
  State next = equations_->spaces().nonlinear ? nonlinear_step(load) : linear_step(load);
  before_ = std::exchange(state_, std::move(next));
  scales_ = scales_with(state_);
  history_.push_front({time, state_.values});
  if (history_.size() > history_length) history_.pop_back();
}

State Stepper::state_with(Eigen::VectorXd values) const {
  State next{.rates = (values - past_.values) / weight_,
             .integrals = past_.integrals + weight_ * values,
             .time = past_.time};
  next.values = std::move(values);
  return next;
}

void Stepper::factorise_at(const State& state) {
  factorised_ = false;
  factors_->factorise(equations_->jacobian(state, {1, 1 / weight_, weight_}));
  factorised_ = true;
}

/// The left side is J x - M x* / w + S u* less the body force, so only that needs integration.
State Stepper::linear_step(const Eigen::VectorXd& load) {
  const bool fresh = !factorised_;
  if (fresh) factorise_at(state_);
  Eigen::VectorXd right = load + mass_ * past_.values / weight_ - stiffness_ * past_.integrals;
  if (const Eigen::VectorXd zero = Eigen::VectorXd::Zero(load.size());
      equations_->conditions().has_forcing())
    right -= equations_->left_side({zero, zero, zero, past_.time});
  State next = state_with(factors_->solve(right));
  if (!next.values.allFinite()) throw StepFailure("the solution is not finite");
  if (fresh) require_accurate(next, load);
  return next;
}

/// Rounding can hide that a matrix is singular. Newton's correction, which should be zero, shows
/// it.
void Stepper::require_accurate(const State& next, const Eigen::VectorXd& load) {
  const double error =
      relative_size(factors_->solve(equations_->left_side(next) - load), scales_with(next));
  if (error <= tolerance_) return;
  throw StepFailure(fmt::format(
      "the matrix is almost singular: rounding changes the solution by {:.2g}, and the tolerance "
      "is {:g}",
      error, tolerance_));
}

State Stepper::nonlinear_step(const Eigen::VectorXd& load) {
  try {
    return newton(load, extrapolate(past_.time));
  } catch (const StepFailure&) {
    // After a long step, the old Jacobian and the extrapolation can both be far off. These
    // velocities leave the cells as they were.
    factorised_ = false;
    return newton(load, (state_.integrals - past_.integrals) / weight_);
  }
}

/// The residual r is measured as J^-1 r, since its own rows have different units. A step that does
/// not reduce it enough is taken again with a new Jacobian, and then at half the length.
State Stepper::newton(const Eigen::VectorXd& load, Eigen::VectorXd guess) {
  State state = state_with(std::move(guess));
  Eigen::VectorXd residual = equations_->left_side(state) - load;
  if (!residual.allFinite()) throw StepFailure("Newton's method turned a cell inside out");
  Eigen::VectorXd correction;
  if (factorised_) correction = factors_->solve(residual);
  bool fresh = false;  // The Jacobian is that of `state`.
  double damping = 1;
  double size = 0;
  for (int iteration = 0, factorisations = 0;
       iteration < most_iterations && damping >= least_damping; ++iteration) {
    if (!factorised_) {
      if (++factorisations > most_factorisations) break;
      factorise_at(state);
      correction = factors_->solve(residual);
      fresh = true;
    }
    State trial = state_with(state.values - damping * correction);
    const Scales scales = scales_with(trial);
    size = relative_size(correction, scales);
    if (size <= tolerance_) return trial;

    Eigen::VectorXd trial_residual = equations_->left_side(trial) - load;
    Eigen::VectorXd next =
        trial_residual.allFinite() ? factors_->solve(trial_residual) : trial_residual;
    const double decrease = relative_size(next, scales) / size;
    if (decrease <= (fresh ? 1 - damping / 8 : 1)) {
      factorised_ = decrease <= sufficient_decrease && damping == 1;
      std::tie(state, residual, correction) =
          std::tuple(std::move(trial), std::move(trial_residual), std::move(next));
      fresh = false;
      damping = 1;
    } else if (fresh) {
      damping /= 2;
    } else {
      factorised_ = false;
    }
  }
  throw StepFailure(fmt::format(
      "Newton's method did not converge: its last correction was {:.2g}, and the tolerance is {:g}",
      size, tolerance_));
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

Stepper::Scales Stepper::scales_with(const State& state) const {
  Scales scales = scales_;
  for (Eigen::Index i = 0; i < state.values.size(); ++i) {
    double& scale = scales[kinds_[i]];
    scale = std::max(scale, std::abs(state.values[i]));
    // In steady flow the solid is at rest, and only its displacement gives a scale.
    if (kinds_[i] == solid_velocity)
      scale = std::max(scale, std::abs(state.integrals[i]) / period_);
  }
  return scales;
}

/// The root mean square of the correction, with each unknown over the scale of its kind.
double Stepper::relative_size(const Eigen::VectorXd& correction, const Scales& scales) const {
  std::array<double, 3> squares{};
  for (Eigen::Index i = 0; i < correction.size(); ++i)
    squares[kinds_[i]] += correction[i] * correction[i];
  double sum = 0;
  for (std::size_t kind = 0; kind < squares.size(); ++kind)
    sum += squares[kind] == 0 ? 0 : squares[kind] / (scales[kind] * scales[kind]);
  return std::sqrt(sum / static_cast<double>(correction.size()));
}

}  // namespace fsi_analytic
