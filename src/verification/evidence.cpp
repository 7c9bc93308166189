#include "verification/evidence.hpp"

#include <algorithm>
#include <cmath>

#include "solution/parameters.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// An order that is this much above the expected one is not its scatter.
constexpr double clear_excess = 0.5;

const QuantityErrors& errors_at(const Verification& study, std::size_t level,
                                const ErrorCurve& curve) {
  return study.level(level).errors.at(curve.quantity);
}

bool holds_only_the_start(const Verification& study, const ErrorReport& run) {
  const std::vector<double>& times = study.loaded.description.times;
  return run.from == run.to && !run.options.times.time && times.back() > times.front() &&
         same_time(run.to, times.front(), no_value);
}

std::optional<std::string> flaw_in_values(const Verification& study, const ErrorCurve& curve) {
  constexpr double blown_up = 10;  // No mesh is so coarse that it errs by more.
  const QuantityErrors& finest = study.finest().errors.at(curve.quantity);
  if (finest.is_zero && finest.scaled > 0)
    return fmt::format("it is zero everywhere in {}", study.finest().name);
  if (finest.scaled >= size_of_solution) {
    return fmt::format("its error in the finest run, {}, is {:.3g} times the size of the solution",
                       study.finest().name, finest.scaled);
  }
  for (std::size_t i = 0; i < study.sequence.size(); ++i) {
    if (const double error = errors_at(study, i, curve).scaled; error > blown_up)
      return fmt::format("{} has blown up: its error is {:.3g} times the size of the solution",
                         study.level(i).name, error);
  }
  return std::nullopt;
}

std::optional<std::string> flaw_in_refinement(const Verification& study, const ErrorCurve& curve) {
  constexpr double near_floor = 10;  // Times the floor
  for (std::size_t i = 1; i < curve.above_floor; ++i) {
    const QuantityErrors& coarser = errors_at(study, i - 1, curve);
    const QuantityErrors& finer = errors_at(study, i, curve);
    if (coarser.degree && finer.degree && coarser.degree != finer.degree) {
      return fmt::format(
          "its cells have degree {} in {} and {} in {}, so the order is not that of one method",
          *coarser.degree, study.level(i - 1).name, *finer.degree, study.level(i).name);
    }
    const bool grows =
        curve.errors[i] > curve.errors[i - 1] && !same_level(curve.errors[i], curve.errors[i - 1]);
    if (grows && !(finer.scaled < near_floor * curve.floor)) {
      return fmt::format("its error grows under refinement, from {:.3e} in {} to {:.3e} in {}",
                         curve.errors[i - 1], study.level(i - 1).name, curve.errors[i],
                         study.level(i).name);
    }
  }
  return std::nullopt;
}

/// An observed order between two levels, while the other of h and dt shrinks as this one to the
/// power `other`. An error that is of first order in the other alone would show that power.
struct Pace {
  double order;
  double other;
};

/// Over all levels, and over the finest pair.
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

std::optional<std::string> flaw_in_pace(const Verification& study, const ErrorCurve& curve,
                                        double expected) {
  if (study.kind != StudyKind::both || curve.is_at_floor()) return std::nullopt;
  for (const Pace& pace : paces_of(study, curve)) {
    if (is_steep(study, pace) && pace.order > expected + clear_excess)
      return describe_pace(study, pace);
  }
  return std::nullopt;
}

class DoubtSearch {
 public:
  explicit DoubtSearch(const Verification& study) : study_(study) {}

  void examine_runs() {
    doubt_runs([&](const ErrorReport& run) { return ends_early(run); },
               [&](const ErrorReport& run) {
                 return fmt::format(
                     "the results end at {:.6g}, before the case's time.end of {:.6g}; if that is "
                     "meant, give {} {:.10g}",
                     run.to, study_.loaded.description.times.back(),
                     run.from == run.to ? "--time" : "--to", run.to);
               });
    doubt_runs([](const ErrorReport& run) { return run.uneven; },
               [](const ErrorReport& /*run*/) {
                 return "the instants are unevenly spaced, so steps may be missing";
               });
    doubt_runs([](const ErrorReport& run) { return !run.has_all_options; },
               [](const ErrorReport& /*run*/) {
                 return "the report is of an earlier release, and does not show that all runs were "
                        "measured alike; run fsi-analytic error again";
               });
    doubt_runs([](const ErrorReport& run) { return !run.omissions.empty(); },
               [](const ErrorReport& run) { return join(run.omissions, ". "); });
    for (const Quantity quantity : all_quantities()) {
      const auto has = [&](const ErrorReport& run) { return run.errors.contains(quantity); };
      if (traits(quantity).is_derived || std::ranges::none_of(study_.runs, has)) continue;
      doubt_runs(std::not_fn(has), [&](const ErrorReport& /*run*/) {
        return fmt::format(
            "{0} is missing, though another run has it; write it, or add --field {0}=none",
            traits(quantity).name);
      });
    }
    for (std::size_t i = 1; i < study_.sequence.size(); ++i)
      examine_steps(study_.level(i - 1), study_.level(i));
  }

  /// Of an expectation that has passed.
  void examine_order(const ErrorCurve& curve, double expected) {
    if (curve.is_at_floor()) return;
    constexpr double least_refinement =
        1.4;  // Less turns a change of 10% in an error into 0.3 of an order.
    constexpr double superconvergence = 2;  // The most that nodal values usually gain
    if (const double ratio = curve.sizes.front() / curve.sizes.back(); ratio < least_refinement)
      doubt(curve, fmt::format("{} shrinks by a factor of only {:.3g} in all; halve it at least",
                               name(study_.against), ratio));
    if (const double error = errors_at(study_, 0, curve).scaled; error >= size_of_solution) {
      doubt(curve, fmt::format("its error in {} is {:.2g} times the size of the solution, which "
                               "inflates the order; start from a finer run",
                               study_.level(0).name, error));
    }

    const bool varies_along = !std::isnan(errors_at(study_, 0, curve).h_along);
    for (const auto& [size, direction] :
         {std::pair(&QuantityErrors::h_along, "along"), {&QuantityErrors::h_across, "across"}}) {
      const double ratio =
          errors_at(study_, 0, curve).*size / study_.finest().errors.at(curve.quantity).*size;
      if (varies_along && study_.against == Abscissa::h && same_level(ratio, 1))
        doubt(curve,
              fmt::format("the cells keep their size {} the axis, though the fields vary that way",
                          direction));
    }

    Range orders;
    for (std::size_t i = 0; i + 1 < curve.above_floor; ++i) orders.add(curve.pairwise[i]);
    if (orders.width() > std::max(1.0, wild_share * expected)) {
      doubt(curve, fmt::format("its pairwise orders disagree, from {:.2f} to {:.2f}; add a finer "
                               "run, and leave out the coarsest",
                               orders.low, orders.high));
    } else if (orders.high > expected + superconvergence) {
      doubt(curve, fmt::format("an order of {:.2f} is far above the expected {}; check the coarser "
                               "runs, and the expectation",
                               orders.high, expected));
    }
    if (study_.kind == StudyKind::both) examine_pace(curve, expected);
  }

  void examine_unjudged(const ErrorCurve& curve) {
    if (const auto flaw = flaw_in_values(study_, curve))
      doubt(curve, "it is not judged, but " + *flaw);
  }

  std::vector<std::string> doubts;

 private:
  static constexpr double wild_share = 0.6;  ///< Of the expected order

  [[nodiscard]] bool ends_early(const ErrorReport& run) const {
    if (run.options.times.to || run.options.times.time) return false;
    const bool steady = std::isnan(shortest_period(study_.loaded.model()));
    if (steady) return holds_only_the_start(study_, run);
    const double end = study_.loaded.description.times.back();
    const double spacing = std::isnan(run.spacing) ? run.dt : run.spacing;
    if (std::isnan(spacing)) return run.to < end && !same_time(run.to, end, spacing);
    // Steps that do not divide the span stop short of its end by less than one.
    return run.to + spacing < end || same_time(run.to + spacing, end, spacing);
  }

  void examine_steps(const ErrorReport& coarser, const ErrorReport& finer) {
    constexpr double clearly_longer = 1.5;
    const double growth = std::fmax(finer.spacing / coarser.spacing, finer.dt / coarser.dt);
    if (growth > clearly_longer) {
      doubts.push_back(
          fmt::format("{} is finer than {}, but its instants are {:.3g} times as far apart; steps "
                      "may be missing",
                      finer.name, coarser.name, growth));
    }
  }

  void examine_pace(const ErrorCurve& curve, double expected) {
    const Pace pace = paces_of(study_, curve).back();
    const bool follows_other = pace.other > highest_expected(study_) + clear_excess &&
                               pace.order > expected + clear_excess;
    // One pair cannot tell the expected order from a blend of a lower and a higher one.
    const bool could_be_blend = is_steep(study_, pace) && curve.pairwise.size() == 1;
    if (follows_other || could_be_blend) doubt(curve, describe_pace(study_, pace));
  }

  void doubt(const ErrorCurve& curve, const std::string& reason) {
    doubts.push_back(curve.name() + ": " + reason);
  }

  /// One doubt for all runs to which it applies, with the reason of the first.
  template <class Applies, class Reason>
  void doubt_runs(Applies applies, Reason reason) {
    std::vector<std::string> names;
    for (const ErrorReport& run : study_.runs) {
      if (applies(run)) names.push_back(run.name);
    }
    if (!names.empty())
      doubts.push_back(
          fmt::format("{}: {}", join(names), reason(*std::ranges::find_if(study_.runs, applies))));
  }

  const Verification& study_;
};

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

std::optional<std::string> find_flaw(const Verification& study, const ErrorCurve& curve,
                                     double expected) {
  if (is_transient(study) && holds_only_the_start(study, study.finest()))
    return "the runs hold only initial data, so no step of the solver was measured";
  if (auto flaw = flaw_in_values(study, curve)) return flaw;
  if (auto flaw = flaw_in_refinement(study, curve)) return flaw;
  return flaw_in_pace(study, curve, expected);
}

std::vector<std::string> find_doubts(const Verification& study) {
  DoubtSearch search(study);
  search.examine_runs();
  for (const ErrorCurve& curve : study.curves) {
    bool judged = false;
    for (const auto& [expected, passed, text] : study.checks) {
      judged |= expected.quantity == curve.quantity;
      if (expected.name() == curve.name() && passed) search.examine_order(curve, expected.order);
    }
    if (!judged && curve.norm == Norm::l2 && !traits(curve.quantity).is_derived)
      search.examine_unjudged(curve);
  }
  return search.doubts;
}

}  // namespace fsi_analytic
