#include "verification/doubts.hpp"

#include "support/same_time.hpp"
#include "support/text.hpp"
#include "verification/evidence.hpp"

namespace fsi_analytic {
namespace {

using Doubts = std::vector<Doubt>;

/// Adds one doubt for all runs for which `reason` gives a text, with the text of the first.
void doubt_runs(Doubts& doubts, const Verification& study,
                const std::function<std::string(const ErrorReport&)>& reason,
                Verdict outcome = Verdict::failed) {
  std::vector<std::string> names;
  std::string first;
  for (const ErrorReport& run : study.runs) {
    const std::string text = reason(run);
    if (!text.empty()) names.push_back(run.name);
    if (first.empty()) first = text;
  }
  if (!names.empty()) doubts.push_back({fmt::format("{}: {}", join(names), first), outcome});
}

bool ends_early(const Verification& study, const ErrorReport& run) {
  // The end of an assignment is checked more strictly, in scope.cpp.
  if (run.options.times.to || run.options.times.time || study.options.assignment) return false;
  if (std::isnan(shortest_period(study.loaded.model()))) return holds_only_the_start(study, run);
  const double end = study.loaded.description.times.back();
  const double spacing = std::isnan(run.spacing) ? run.dt : run.spacing;
  if (std::isnan(spacing)) return run.to < end && !same_time(run.to, end, spacing);
  // Steps that do not divide the span stop short of its end by less than one.
  return run.to + spacing < end || same_time(run.to + spacing, end, spacing);
}

void doubt_incomplete_runs(Doubts& doubts, const Verification& study) {
  doubt_runs(doubts, study, [&](const ErrorReport& run) {
    if (!ends_early(study, run)) return std::string();
    return fmt::format(
        "the results end at {:.6g}, before the case's time.end of {:.6g}; if that is meant, give "
        "{} {:.10g}",
        run.to, study.loaded.description.times.back(), run.from == run.to ? "--time" : "--to",
        run.to);
  });
  doubt_runs(
      doubts, study,
      [](const ErrorReport& run) {
        return run.uneven ? "the instants are unevenly spaced, so steps may be missing; write them "
                            "evenly, or judge one instant with --time"
                          : "";
      },
      Verdict::inconclusive);
  doubt_runs(doubts, study, [](const ErrorReport& run) {
    return run.has_all_options ? ""
                               : "the report is of an earlier release, and does not show that all "
                                 "runs were measured alike; run fsi-analytic error again";
  });
  doubt_runs(doubts, study, [](const ErrorReport& run) { return join(run.omissions, ". "); });
  for (const Quantity quantity : all_quantities()) {
    const auto has = [&](const ErrorReport& run) { return run.has(quantity); };
    if (traits(quantity).is_derived || std::ranges::none_of(study.runs, has)) continue;
    doubt_runs(doubts, study, [&](const ErrorReport& run) {
      return has(run) ? ""
                      : fmt::format(
                            "{0} is missing, though another run has it; write it, or add --field "
                            "{0}=none",
                            traits(quantity).name);
    });
  }
  for (std::size_t i = 1; i < study.sequence.size(); ++i) {
    constexpr double clearly_longer = 1.5;  // One missing step in two would double the spacing.
    const ErrorReport& coarser = study.level(i - 1);
    const ErrorReport& finer = study.level(i);
    const double growth = std::fmax(finer.spacing / coarser.spacing, finer.dt / coarser.dt);
    if (!(growth > clearly_longer)) continue;
    doubts.push_back({fmt::format("{} is finer than {}, but its instants are {:.3g} times as far "
                                  "apart; steps may be missing",
                                  finer.name, coarser.name, growth),
                      Verdict::failed});
  }
}

/// Finds reasons why levels that show an order may be too poor to trust. None blames the solver.
void doubt_levels(Doubts& doubts, const Verification& study, const ErrorCurve& curve,
                  double expected) {
  const auto doubt = [&](const std::string& reason) {
    doubts.push_back({curve.name() + ": " + reason, Verdict::inconclusive});
  };
  constexpr double least_refinement = 1.4;  // Less turns 10% of an error into 0.3 of an order.
  if (const double ratio = curve.sizes.front() / curve.sizes.back(); ratio < least_refinement)
    doubt(fmt::format("{} shrinks by a factor of only {:.3g} in all; halve it at least",
                      name(study.against), ratio));
  const ErrorReport& first = study.level(first_judged(curve) + curve.first);
  if (const double error = first.errors.at(curve.quantity).scaled; error >= size_of_solution) {
    doubt(
        fmt::format("its error in {} is {:.2g} times the size of the solution, which inflates the "
                    "order; add a finer run",
                    first.name, error));
  }

  const QuantityErrors& coarsest = study.level(0).errors.at(curve.quantity);
  const QuantityErrors& finest = study.finest().errors.at(curve.quantity);
  for (const auto& [size, direction] :
       {std::pair(&QuantityErrors::h_along, "along"), {&QuantityErrors::h_across, "across"}}) {
    if (!std::isnan(coarsest.h_along) && study.against == Abscissa::h &&
        same_level(coarsest.*size / finest.*size, 1))
      doubt(fmt::format("the cells keep their size {} the axis, though the fields vary that way",
                        direction));
  }

  constexpr double wild_share = 0.6;  // Right solvers' orders differ by less of the expected one.
  constexpr double superconvergence = 2;  // Nodal values usually gain at most this much.
  Range orders;
  for (std::size_t i = first_judged(curve); i + 1 < curve.above_floor; ++i)
    orders.add(curve.pairwise[i]);
  if (orders.width() > std::max(1.0, wild_share * expected)) {
    doubt(fmt::format("its pairwise orders disagree, from {:.2f} to {:.2f}; add a finer run",
                      orders.low, orders.high));
  } else if (orders.high > expected + superconvergence) {
    doubt(
        fmt::format("an order of {:.2f} is far above the expected {}; check the coarser runs, and "
                    "the expectation",
                    orders.high, expected));
  }
  if (const auto reason = doubt_in_pace(study, curve, expected)) doubt(*reason);
}

void doubt_unjudged(Doubts& doubts, const Verification& study, const ErrorCurve& curve) {
  constexpr double large = 0.01;  // A solver's tolerance does not explain so much.
  std::optional<Objection> flaw = flaw_in_values(study, curve);
  if (!flaw && curve.finest_scaled > large && curve.pairwise.back() < clearly_falling) {
    // Where only one of h and dt shrinks, the error may be that of the other.
    flaw = {study.kind == StudyKind::both ? Verdict::failed : Verdict::inconclusive,
            fmt::format("its error of {:.2g}% does not fall", 100 * curve.finest_scaled)};
  }
  if (!flaw) return;
  doubts.push_back({fmt::format("{0}: it is not judged, but {1}; if the solver has no such "
                                "unknown, add --field {0}=none",
                                curve.name(), flaw->reason),
                    flaw->outcome});
}

}  // namespace

std::vector<Doubt> find_doubts(const Verification& study) {
  Doubts doubts;
  doubt_incomplete_runs(doubts, study);
  for (const ErrorCurve& curve : study.curves) {
    for (std::size_t i = 0; i < study.orders.size(); ++i) {
      const Check& check = study.orders[i];
      if (check.subject == curve.name() && check.outcome == Verdict::passed && !curve.is_at_floor())
        doubt_levels(doubts, study, curve, study.options.expectations[i].order);
    }
    // In an assignment every field is judged.
    if (!study.options.assignment && !study.is_expected(curve.quantity) && curve.norm == Norm::l2 &&
        !traits(curve.quantity).is_derived)
      doubt_unjudged(doubts, study, curve);
  }
  return doubts;
}

}  // namespace fsi_analytic
