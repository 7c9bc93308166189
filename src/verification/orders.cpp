#include "verification/orders.hpp"

#include "convergence/curves.hpp"
#include "support/text.hpp"
#include "verification/controls.hpp"
#include "verification/evidence.hpp"

namespace fsi_analytic {
namespace {

/// What is asked of a curve: an order that the solver claims, or only that it converges.
enum class Demand { claimed_order, convergence };

/// Whether the first `levels` runs show at least this order. Their last pair must show it, since a
/// fit can hide a curve that levels off. So must a fit through all of them, or through the last
/// three, since coarser runs may not be in the asymptotic range.
bool shows_order(const ErrorCurve& curve, std::size_t levels, double least) {
  if (levels < 2 || levels > curve.sizes.size() || !(curve.pairwise[levels - 2] >= least))
    return false;
  const auto fit_of_last = [&](std::size_t count) {
    return fitted_order(std::span(curve.sizes).subspan(levels - count, count),
                        std::span(curve.errors).subspan(levels - count, count));
  };
  return fit_of_last(levels) >= least || (levels > 3 && fit_of_last(3) >= least);
}

/// The orders of the two finest pairs of runs. With only two runs, the first is NaN.
struct Trend {
  explicit Trend(const ErrorCurve& curve)
      : before(curve.pairwise.size() > 1 ? curve.pairwise.end()[-2] : no_value),
        last(curve.pairwise.back()) {}

  /// The order that the next pair would have if the orders went on falling. A surplus over the
  /// expected order comes from a term of higher order, and halves with each level. A shortfall may
  /// come from a term of lower order, and then grows at least as it has.
  [[nodiscard]] double next_if_falling(double expected, Demand demand) const {
    const double above = std::max(0.0, before - std::max(last, expected));
    const double below = std::max(0.0, std::min(before, expected) - last);
    // A field may well settle at first order from above, as the pressure of a splitting scheme
    // does.
    return last - below - (demand == Demand::claimed_order ? above / 2 : 0);
  }

  /// The order that rising orders may reach. In the asymptotic range they gain as much again as
  /// their last rise, and three times that allows for runs that are not yet there.
  [[nodiscard]] double reach_if_rising() const { return last + 3 * (last - before); }

  /// Orders on regular meshes repeat to about this much once they have settled.
  [[nodiscard]] bool has_settled() const { return std::abs(last - before) <= 0.05; }

  double before;
  double last;
};

std::string next_call(const Verification& study) {
  if (!study.options.assignment) return "add a finer run";
  return fmt::format("call study again with --levels {} --resume", study.runs.size() + 1);
}

/// Judges a curve that has not shown its order. It fails only if more levels would not change that.
Objection objection_to_shortfall(const Verification& study, const ErrorCurve& curve,
                                 double expected) {
  const double tolerance = study.options.tolerance;
  const Trend trend(curve);
  const bool may_rise = trend.last >= expected - tolerance ||
                        (!trend.has_settled() && trend.reach_if_rising() >= expected - tolerance);
  // What is left of the orders after a real fault is a whole order less, or lower still.
  const bool is_between = trend.last > expected - 1 + tolerance && !trend.has_settled();
  if (may_rise || is_between) {
    const std::string movement = std::isnan(trend.before)
                                     ? "one pair of runs cannot tell where the orders are heading"
                                     : fmt::format("its orders are still {}, from {:.2f} to {:.2f}",
                                                   trend.last > trend.before ? "rising" : "falling",
                                                   trend.before, trend.last);
    return {Verdict::inconclusive, fmt::format("{}; {}", movement, next_call(study))};
  }
  constexpr double too_coarse = 0.25;  // An error cannot fall at its order from far above this.
  const double middle_error =
      study.level(study.sequence.size() - 2).errors.at(curve.quantity).scaled;
  if (middle_error > too_coarse && trend.last > clearly_falling)
    return {Verdict::inconclusive,
            "the levels are too coarse to show an order; " + next_call(study)};
  return {Verdict::failed, ""};
}

/// Returns words for the order that a curve has, and an objection unless it is the expected one.
std::pair<std::string, std::optional<Objection>> observe_order(const Verification& study,
                                                               const ErrorCurve& curve,
                                                               double expected, Demand demand) {
  if (curve.is_at_floor()) return {curve.describe_floor(), std::nullopt};
  const double least = expected - study.options.tolerance;
  const std::size_t all = curve.sizes.size();
  // The first run at the floor counts, unless the floor has held its error up.
  for (const std::size_t levels : {curve.above_floor + 1, curve.above_floor}) {
    if (!shows_order(curve, all, least) && shows_order(curve, levels, least))
      return {fmt::format("order {:.2f} on the last pair before it is {}",
                          curve.pairwise[levels - 2], curve.describe_floor()),
              std::nullopt};
  }
  const Trend trend(curve);
  const std::string found =
      fmt::format("order {:.2f} fitted and {:.2f} on the finest pair", curve.fitted, trend.last);
  if (!shows_order(curve, all, least))
    return {found, objection_to_shortfall(study, curve, expected)};
  if (curve.above_floor == all && trend.next_if_falling(expected, demand) < least) {
    return {found, Objection{Verdict::inconclusive,
                             fmt::format("its orders are still falling, from {:.2f} to {:.2f}; {}",
                                         trend.before, trend.last, next_call(study))}};
  }
  return {found, std::nullopt};
}

/// Returns a cause of a shortfall that would be no fault of the solver, if the runs leave room for
/// one.
std::optional<std::string> excuse_for(const Verification& study, const ErrorCurve& curve) {
  if (!study.options.assignment) return std::nullopt;
  constexpr double slight = 0.1;  // Windows that differ by a step cannot explain a larger error.
  if (study.windows_differ() && study.finest().options.times.to && curve.finest_scaled < slight &&
      curve.pairwise.back() > clearly_falling)
    return "the levels' windows differ, which blurs the orders; shorten the case with --set "
           "time.end in place of --to";
  if (study.kind == StudyKind::time && !curve.is_of_changes() && !has_blown_up(study.finest())) {
    return "the mesh's error may hide the order in time, which can be told from it only in three "
           "levels or more that have the same nodes and share some instants; give those, or --vary "
           "both";
  }
  // Regions without inertia have an error in time only where the fluid takes the wall's velocity.
  const bool has_time_error =
      is_transient(study) || (study.finest().has(Quantity::fluid_velocity) &&
                              study.finest().has(Quantity::solid_displacement));
  // Pressures and stresses often have a lower order in time than the motion.
  const double order =
      std::min(study.options.assignment->time_order, is_motion(curve.quantity) ? INFINITY : 1.0);
  if (study.kind == StudyKind::space && has_time_error &&
      study.finest().errors.at(curve.quantity).scaled <= largest_time_error(study, order))
    return "the error of the time step may be what is left; call study again with --vary both, or "
           "with more time.steps";
  return std::nullopt;
}

bool is_failure(const std::optional<Objection>& objection) {
  return objection && objection->outcome == Verdict::failed;
}

Check check_order(const Verification& study, const ErrorCurve& curve, double expected,
                  Demand demand) {
  auto [found, shortfall] = observe_order(study, curve, expected, demand);
  const bool falls_short = is_failure(shortfall);
  const bool is_rising =
      shortfall && !is_failure(shortfall) && Trend(curve).last > Trend(curve).before;
  if (const auto excuse = excuse_for(study, curve); excuse && shortfall && !is_rising)
    shortfall = {Verdict::inconclusive, *excuse};

  // Of a control and a flaw, the graver is told. Beside a failure, advice on further runs is left
  // out.
  std::optional<Objection> flaw = find_flaw(study, curve, expected);
  if (demand == Demand::claimed_order) {
    // The motion shows that a solver has worked, also where its pressure happens to vanish.
    const Quantity motion = motion_of(traits(curve.quantity).region());
    const std::optional<Objection> control =
        compare_with_controls(study, study.all_have(motion) ? motion : curve.quantity);
    if (is_failure(control) || (control && !is_failure(flaw) && !is_failure(shortfall)))
      flaw = control;
  }
  if (is_failure(flaw)) shortfall.reset();

  Check check{curve.name(), Verdict::passed,
              fmt::format("{}: {}; expected {}, so at least {:.4g}", curve.name(), found, expected,
                          expected - study.options.tolerance)};
  for (const std::optional<Objection>& each : {shortfall, flaw}) {
    if (!each) continue;
    check.outcome = worse_of(check.outcome, each->outcome);
    if (!each->reason.empty())
      check.text +=
          (falls_short && check.outcome == Verdict::failed ? "; and " : "; but ") + each->reason;
  }
  return check;
}

/// In a grid of h and dt, the sequence that gives the orders may not reach the finest run.
void require_finest_in_sequence(const Convergence& study) {
  const bool in_space = study.against == Abscissa::h;
  const auto size = in_space ? &ErrorReport::h : &ErrorReport::dt;
  if (same_level(study.finest().*size, study.runs.back().*size)) return;
  refuse(
      "--expect would not judge the finest run, {}, since no other has its {}; leave out runs "
      "until each has its own {}",
      study.runs.back().name, in_space ? "dt" : "h", name(study.against));
}

}  // namespace

Expectation parse_expectation(const std::string& text) {
  const auto words = split(text, '=');
  const auto order = words.size() == 2 ? parse_number(words[1]) : std::nullopt;
  if (!order || !(*order > 0 && *order < 100))
    refuse("{} needs the form QUANTITY=ORDER with a positive order, such as fluid.velocity=3",
           quote(text));
  std::string quantity(trim(words[0]));
  Norm chosen = Norm::l2;
  for (const Norm norm : all_norms) {
    if (const std::string suffix = fmt::format(".{}", name(norm)); quantity.ends_with(suffix)) {
      quantity.resize(quantity.size() - suffix.size());
      chosen = norm;
    }
  }
  return {static_cast<Quantity>(choose("quantity", quantity, quantity_names())), chosen, *order};
}

void add_claimed_orders(std::vector<Expectation>& expectations, const Assignment& assignment,
                        const ErrorReport& run, const CouplingReport* coupling) {
  std::vector quantities{motion_of(Region::fluid), motion_of(Region::solid)};
  if (coupling != nullptr) quantities.push_back(coupling->quantity());
  for (const Quantity quantity : quantities) {
    // The load holds the pressure and the velocity's gradient, which have one order less in space.
    const bool is_lower = quantity == Quantity::interface_traction && assignment.varies_space;
    const Expectation claimed{quantity, Norm::l2,
                              is_lower ? std::max(1.0, assignment.order - 1) : assignment.order};
    if (run.has(claimed.quantity) &&
        std::ranges::count(expectations, claimed.name(), &Expectation::name) == 0)
      expectations.push_back(claimed);
  }
}

std::vector<Check> check_expectations(const Verification& study) {
  std::vector<Check> checks;
  for (const Expectation& expected : study.options.expectations) {
    require_finest_in_sequence(study);
    const ErrorCurve* curve = study.find(expected.quantity, expected.norm);
    if (curve == nullptr) {
      std::vector<std::string> names(study.curves.size());
      std::ranges::transform(study.curves, names.begin(), &ErrorCurve::name);
      refuse("--expect {}: it was not measured in every run; the runs have {}", expected.name(),
             join(names));
    }
    checks.push_back(check_order(study, *curve, expected.order, Demand::claimed_order));
  }
  return checks;
}

std::vector<Check> check_other_fields(const Verification& study) {
  std::vector<Check> checks;
  for (const ErrorCurve& curve : study.curves) {
    const auto asks_more = [&](const Expectation& expected) {
      return expected.name() == curve.name() && expected.order >= 1;
    };
    if (curve.norm != Norm::l2 || std::ranges::any_of(study.options.expectations, asks_more))
      continue;
    Check check = check_order(study, curve, 1, Demand::convergence);
    if (check.outcome == Verdict::passed) continue;
    if (!is_motion(curve.quantity))
      check.text += fmt::format(
          ". Every field that is written must converge; if the array is not this quantity, add "
          "--field {}=none",
          curve.name());
    // Each solver derives its stresses by its own conventions, so they cannot refute it.
    if (traits(curve.quantity).is_derived) check.outcome = Verdict::inconclusive;
    checks.push_back(std::move(check));
  }
  return checks;
}

}  // namespace fsi_analytic
