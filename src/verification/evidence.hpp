// Whether an observed order means what it seems to. docs/converge.md lists the flaws that it can
// have.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// From this relative error on, a result is as far from the solution as zero is, or nearly.
constexpr double size_of_solution = 0.5;
/// An error of at least this order does fall, if slowly, and is no lasting fault.
constexpr double clearly_falling = 0.5;
/// An order that is this much above the expected one is not its scatter.
constexpr double clear_excess = 0.5;

/// A reason why something does not pass, and whether it refutes the solver.
struct Objection {
  Verdict outcome;
  std::string reason;
};

inline bool is_motion(Quantity quantity) {
  return quantity == motion_of(traits(quantity).region());
}

/// The period of the case's highest harmonic, or NaN if the case is steady.
double shortest_period(const Model& model);

/// Whether a measured region has a state that the solver must step in time.
bool is_transient(const Verification& study);

/// The most by which a scheme of this order errs with the finest run's step, over the solution's
/// size. It is NaN if there are no steps.
double largest_time_error(const Verification& study, double order);

/// The verdict rests on a curve's three finest runs. This is the place of the first of them.
inline std::size_t first_judged(const ErrorCurve& curve) {
  return std::max<std::size_t>(curve.above_floor, 3) - 3;
}

bool has_blown_up(const ErrorReport& run);
bool holds_only_the_start(const Verification& study, const ErrorReport& run);

/// Whether the measured instants are as far apart in all runs, although the step was to shrink.
bool keeps_its_spacing(const Verification& study);

/// Returns a reason why the results are not the solution, whatever their order.
std::optional<Objection> flaw_in_values(const Verification& study, const ErrorCurve& curve);

/// Returns a reason why a curve does not show the `expected` order, whatever order it has.
std::optional<Objection> find_flaw(const Verification& study, const ErrorCurve& curve,
                                   double expected);

/// Returns a reason why an order may be partly that of the other of h and dt.
std::optional<std::string> doubt_in_pace(const Verification& study, const ErrorCurve& curve,
                                         double expected);

}  // namespace fsi_analytic
