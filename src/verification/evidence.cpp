#include "verification/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solution/parameters.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// No mesh is so coarse that it errs by more than this many times the solution.
constexpr double blown_up = 10;

const ErrorReport& run_at(const Verification& study, std::size_t i, const ErrorCurve& curve) {
  return study.level(i + curve.first);
}

const QuantityErrors& errors_at(const Verification& study, std::size_t i, const ErrorCurve& curve) {
  return run_at(study, i, curve).errors.at(curve.quantity);
}

std::optional<Objection> flaw_in_refinement(const Verification& study, const ErrorCurve& curve) {
  constexpr double near_floor = 10;  // Within this factor of the floor, errors scatter.
  for (std::size_t i = 1; i < curve.above_floor; ++i) {
    const std::string& coarser = run_at(study, i - 1, curve).name;
    const std::string& finer = run_at(study, i, curve).name;
    const std::optional<int> before = errors_at(study, i - 1, curve).degree;
    if (const std::optional<int> now = errors_at(study, i, curve).degree;
        before && now && before != now) {
      return Objection{
          Verdict::failed,
          fmt::format(
              "its cells have degree {} in {} and {} in {}, so the order is not that of one method",
              *before, coarser, *now, finer)};
    }
    const bool grows =
        curve.errors[i] > curve.errors[i - 1] && !same_level(curve.errors[i], curve.errors[i - 1]);
    if (!grows || i <= first_judged(curve) ||
        errors_at(study, i, curve).scaled < near_floor * curve.floor)
      continue;
    // Whether that refutes the solver is left to the orders, which know of the error in time.
    return Objection{Verdict::inconclusive,
                     fmt::format("its {} grows under refinement, from {:.3e} in {} to {:.3e} in {}",
                                 curve.is_of_changes() ? "change" : "error", curve.errors[i - 1],
                                 coarser, curve.errors[i], finer)};
  }
  return std::nullopt;
}

/// Changes that fall show that the runs converge, but not that they converge to the solution.
std::optional<Objection> flaw_in_changes(const Verification& study, const ErrorCurve& curve) {
  const bool has_inertia = is_transient(study) && inertia(study.loaded.description.parameters,
                                                          traits(curve.quantity).region()) > 0;
  if (curve.is_at_floor() && is_motion(curve.quantity) && has_inertia)
    return Objection{Verdict::inconclusive,
                     "a region with inertia must change with the step; check that the solver takes "
                     "{dt}, or the steps of {case}"};
  // The default mesh resolves the motion to about 0.1%, and what is derived from it to about 1%.
  const double most = is_motion(curve.quantity) ? 0.02 : 0.1;
  // From first order on, the error in time is at most the last change. Twice that is allowed.
  const double left = study.finest().errors.at(curve.quantity).scaled - 2 * curve.finest_scaled;
  if (!(left > most)) return std::nullopt;
  return Objection{Verdict::inconclusive,
                   fmt::format("an error of {:.2g}% remains that the time step does not cause; "
                               "--vary both would show whether the mesh does",
                               100 * left)};
}

/// An observed order between two levels, while the other of h and dt shrinks as this one to the
/// power `other`. An error that is of first order in the other alone would show that power.
struct Pace {
  double order;
  double other;
};

/// Returns the pace over all levels, and that over the finest pair.
std::array<Pace, 2> paces_of(const Verification& study, const ErrorCurve& curve) {
  const std::size_t last = study.sequence.size() - 1;
  const auto other = [&](std::size_t from) {
    const double exponent = study.step_exponent(curve.quantity, from, last);
    return study.against == Abscissa::h ? exponent : 1 / exponent;
  };
  return {{{curve.fitted, other(0)}, {curve.pairwise.back(), other(last - 1)}}};
}

double highest_expected(const Verification& study) {
  double highest = 0;
  for (const Expectation& expectation : study.options.expectations)
    highest = std::max(highest, expectation.order);
  return highest;
}

/// Whether the other size shrinks faster than even a first-order error in it would need.
bool is_steep(const Verification& study, const Pace& pace) {
  constexpr double usual_power = 3;  // Quadratic elements with backward Euler
  return pace.other > std::max(highest_expected(study), usual_power) + clear_excess;
}

std::string describe_pace(const Verification& study, const Pace& pace) {
  const auto [own, other] =
      study.against == Abscissa::h ? std::pair("h", "dt") : std::pair("dt", "h");
  return fmt::format(
      "{1} shrinks as {0}^{2:.2g}, so the order against {0} can be that of the error in {1}; "
      "refine {0} as fast as the expected order needs, or judge with --against {1}",
      own, other, pace.other);
}

std::optional<Objection> flaw_in_pace(const Verification& study, const ErrorCurve& curve,
                                      double expected) {
  if (study.kind != StudyKind::both || curve.is_at_floor()) return std::nullopt;
  for (const Pace& pace : paces_of(study, curve)) {
    if (is_steep(study, pace) && pace.order > expected + clear_excess)
      return Objection{Verdict::failed, describe_pace(study, pace)};
  }
  return std::nullopt;
}

}  // namespace

double shortest_period(const Model& model) {
  const int harmonic = model.family->highest_harmonic();
  return harmonic > 0 ? model.family->period() / harmonic : no_value;
}

bool is_transient(const Verification& study) {
  const Model& model = study.loaded.model();
  return model.family->highest_harmonic() > 0 &&
         std::ranges::any_of(study.finest().errors, [&](const auto& entry) {
           return inertia(model.parameters, traits(entry.first).region()) > 0;
         });
}

double largest_time_error(const Verification& study, double order) {
  // The constants of the usual schemes are below 1, but a wall near resonance magnifies the error.
  constexpr double largest_constant = 5;
  const double angle =
      2 * std::numbers::pi * study.finest().dt / shortest_period(study.loaded.model());
  return largest_constant * std::pow(angle, order);
}

bool has_blown_up(const ErrorReport& run) {
  return !run.failures.empty() || std::ranges::any_of(run.errors, [](const auto& entry) {
    return entry.second.scaled > blown_up;
  });
}

bool holds_only_the_start(const Verification& study, const ErrorReport& run) {
  const std::vector<double>& times = study.loaded.description.times;
  return run.from == run.to && !run.options.times.time && times.back() > times.front() &&
         same_time(run.to, times.front(), no_value);
}

bool keeps_its_spacing(const Verification& study) {
  const ErrorReport& coarsest = study.level(0);
  const ErrorReport& finest = study.finest();
  return finest.spacing > 0 && same_level(coarsest.spacing, finest.spacing) &&
         !same_level(coarsest.dt, finest.dt);
}

std::optional<Objection> flaw_in_values(const Verification& study, const ErrorCurve& curve) {
  const QuantityErrors& finest = study.finest().errors.at(curve.quantity);
  if (finest.is_zero && finest.scaled > 0)
    return Objection{Verdict::failed,
                     fmt::format("it is zero everywhere in {}", study.finest().name)};
  // An error that falls may only be that of levels which are far too coarse.
  const QuantityErrors& before = study.level(study.sequence.size() - 2).errors.at(curve.quantity);
  const bool falls = curve.pairwise.back() > clearly_falling && finest.scaled < before.scaled;
  if (finest.scaled >= size_of_solution) {
    return Objection{
        falls && finest.scaled < blown_up ? Verdict::inconclusive : Verdict::failed,
        fmt::format("its error in the finest run, {}, is {:.3g} times the size of the solution",
                    study.finest().name, finest.scaled)};
  }
  for (std::size_t i = first_judged(curve); i < curve.sizes.size(); ++i) {
    if (const double error = errors_at(study, i, curve).scaled; error > blown_up)
      return Objection{
          Verdict::failed,
          fmt::format("{} has blown up: its error is {:.3g} times the size of the solution",
                      run_at(study, i, curve).name, error)};
  }
  return std::nullopt;
}

std::optional<Objection> find_flaw(const Verification& study, const ErrorCurve& curve,
                                   double expected) {
  if (is_transient(study) && holds_only_the_start(study, study.finest()))
    return Objection{Verdict::failed,
                     "the runs hold only initial data, so no step of the solver was measured"};
  if (auto flaw = flaw_in_values(study, curve)) return flaw;
  if (auto flaw = flaw_in_refinement(study, curve)) return flaw;
  if (curve.is_of_changes()) return flaw_in_changes(study, curve);
  return flaw_in_pace(study, curve, expected);
}

std::optional<std::string> doubt_in_pace(const Verification& study, const ErrorCurve& curve,
                                         double expected) {
  if (study.kind != StudyKind::both) return std::nullopt;
  const Pace pace = paces_of(study, curve).back();
  const bool follows_other =
      pace.other > highest_expected(study) + clear_excess && pace.order > expected + clear_excess;
  // One pair cannot tell the expected order from a blend of a lower and a higher one.
  const bool could_be_blend = is_steep(study, pace) && curve.pairwise.size() == 1;
  if (follows_other || could_be_blend) return describe_pace(study, pace);
  return std::nullopt;
}

}  // namespace fsi_analytic
