#include "verification/verification.hpp"

#include "convergence/curves.hpp"
#include "diagnosis/hints.hpp"
#include "diagnosis/reach.hpp"
#include "norms/changes.hpp"
#include "verification/doubts.hpp"
#include "verification/evidence.hpp"
#include "verification/notes.hpp"
#include "verification/orders.hpp"
#include "verification/remarks.hpp"
#include "verification/scope.hpp"

namespace fsi_analytic {
namespace {

std::vector<ErrorReport> reports_of(const std::vector<Measurement>& runs,
                                    const std::vector<double>& cell_sizes) {
  std::vector<ErrorReport> reports;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    ErrorReport& report = reports.emplace_back(runs[i].report);
    report.steps.clear();
    if (cell_sizes.empty()) continue;
    report.h = cell_sizes[i];
    for (auto& [quantity, errors] : report.errors)
      errors.h = errors.h_across = errors.h_along = report.h;
  }
  return reports;
}

/// Many solvers write one array for both regions, and fill it with zeros where they have no such
/// unknown. This takes those out of the reports, unless an order is expected of them.
std::vector<Quantity> drop_zero_arrays(std::vector<ErrorReport>& reports,
                                       const std::vector<Expectation>& expectations) {
  constexpr double not_rounding = 1e-6;  // Below this error, the solution is zero too.
  std::vector<Quantity> dropped;
  for (const Quantity quantity : all_quantities()) {
    const auto is_zero = [&](const ErrorReport& run) {
      return run.has(quantity) && run.errors.size() > 1 && run.errors.at(quantity).is_zero &&
             run.errors.at(quantity).scaled > not_rounding;
    };
    if (std::ranges::count(expectations, quantity, &Expectation::quantity) > 0 ||
        !std::ranges::all_of(reports, is_zero))
      continue;
    dropped.push_back(quantity);
    for (ErrorReport& run : reports) {
      run.errors.erase(quantity);
      std::erase_if(run.hints, [&](const std::string& hint) {
        return hint.starts_with(traits(quantity).name);
      });
    }
  }
  return dropped;
}

const Measurement& measurement_of(const ErrorReport& level, const std::vector<Measurement>& runs) {
  return *std::ranges::find(runs, level.name,
                            [](const Measurement& run) { return run.report.name; });
}

/// In a study in time alone, the mesh's error would hide the order. So the curves are made of the
/// changes from run to run, if there are at least two of those.
void take_curves_from_changes(Verification& study, const std::vector<Measurement>& runs) {
  std::vector<const Measurement*> levels;
  for (const ErrorReport& level : study.runs) {
    levels.push_back(&measurement_of(level, runs));
    if (!levels.back()->run || !level.failures.empty()) return;
  }
  if (levels.size() < 3) return;
  Convergence changes{.runs = changes_between(levels), .against = Abscissa::dt};
  if (changes.runs.empty()) return;
  for (ErrorReport& run : changes.runs) {
    changes.sequence.push_back(changes.sequence.size());
    std::erase_if(run.errors, [&](const auto& entry) { return !study.all_have(entry.first); });
  }
  study.curves = error_curves(changes, study.options.floor);
  for (ErrorCurve& curve : study.curves) curve.first = 1;
}

bool has_failure(const std::vector<Check>& checks) {
  return std::ranges::count(checks, Verdict::failed, &Check::outcome) > 0;
}

Verdict verdict_of(const Verification& study) {
  Verdict verdict = Verdict::passed;
  for (const auto* checks : {&study.orders, &study.objections}) {
    for (const Check& check : *checks) verdict = worse_of(verdict, check.outcome);
  }
  for (const Doubt& doubt : study.doubts) {
    if (study.options.strict) verdict = worse_of(verdict, doubt.outcome);
  }
  return verdict == Verdict::passed && study.orders.empty() ? Verdict::nothing_judged : verdict;
}

/// A solver that ignores its time step would be accused of all that its longer step explains. So
/// where the instants do not get closer from level to level, their spacing is taken as the step.
Diagnosis diagnose_level(const Verification& study, const Measurement& run, bool error_stays) {
  if (!keeps_its_spacing(study)) return try_to_diagnose(run, error_stays);
  Measurement cautious = run;
  cautious.report.dt = run.report.spacing;
  return try_to_diagnose(cautious);
}

/// Diagnoses the finest run that has not blown up. A stored report has no fields to diagnose.
void add_diagnosis(Verification& study, const std::vector<Measurement>& runs) {
  std::size_t level = study.sequence.size() - 1;
  while (level > 0 && has_blown_up(study.level(level)) && !has_blown_up(study.level(0))) --level;
  const Measurement& run = measurement_of(study.level(level), runs);
  if (!run.run) return;
  const bool can_compare = study.kind == StudyKind::both && level > 0;
  const auto stays = [&](Region region) {
    const ErrorCurve* curve = study.find(motion_of(region));
    return curve != nullptr && !curve->is_at_floor() && curve->pairwise[level - 1] < 1;
  };
  study.diagnosed_run = run.report.name;
  study.diagnosis =
      diagnose_level(study, run, can_compare && std::ranges::any_of(both_regions, stays));
  if (!can_compare || !study.diagnosis->finds_fault()) return;
  if (const Measurement& coarser = measurement_of(study.level(level - 1), runs); coarser.run)
    drop_what_shrinks(*study.diagnosis, diagnose_level(study, coarser, false));
}

}  // namespace

Measurement measure(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress) {
  Measurement measurement = measure_errors(std::move(run), ranks, progress);
  measurement.report.hints = find_hints(measurement);
  return measurement;
}

void require_regions(const ErrorReport& run, std::optional<Region> region) {
  for (const Region wanted : both_regions) {
    if (region.value_or(wanted) != wanted || run.has(motion_of(wanted))) continue;
    refuse(
        "{}: the results have no {}. Name its array with --field, or for a solver of the other "
        "region alone give --region {}",
        run.name, traits(motion_of(wanted)).name, wanted == Region::fluid ? "solid" : "fluid");
  }
}

Diagnosis try_to_diagnose(const Measurement& run, bool error_stays) {
  try {
    return diagnose(run, error_stays);
  } catch (const InputError& error) {
    return {.not_checked = {std::string("all equations: ") + error.what()}};
  }
}

Verification judge(const LoadedCase& loaded, const std::vector<Measurement>& runs,
                   VerdictOptions options) {
  if (!(options.tolerance >= 0))
    refuse("--tolerance is {}; it cannot be negative", options.tolerance);
  constexpr double highest_floor = 1e-2;  // Above this, no field can be called right.
  if (!(options.floor >= 0 && options.floor <= highest_floor))
    refuse("--floor is {}; it is a relative error from 0 to {}", options.floor, highest_floor);
  std::vector<ErrorReport> reports = reports_of(runs, options.cell_sizes);
  if (options.assignment) {
    for (const ErrorReport& run : reports) require_regions(run, options.assignment->region);
    if (options.against == Abscissa::h) require_finer_meshes(reports);
    add_claimed_orders(options.expectations, options.assignment->order, reports.back());
  }
  const std::vector<Quantity> zero_arrays = drop_zero_arrays(reports, options.expectations);

  Verification study{find_convergence(std::move(reports), loaded.description.times.front(),
                                      options.against, options.floor),
                     loaded, options};
  if (options.assignment && study.kind == StudyKind::time) take_curves_from_changes(study, runs);
  study.orders = check_expectations(study);
  for (const ErrorReport& run : study.runs) {
    for (const std::string& failure : run.failures)
      study.objections.push_back({"finite values", Verdict::failed, failure});
  }
  if (options.assignment) {
    std::ranges::copy(options.assignment->checks, std::back_inserter(study.objections));
    std::ranges::move(check_scope(study, runs), std::back_inserter(study.objections));
    // Where the motion is wrong, so is every other field, and to say so would bury the cause.
    if (!has_failure(study.orders))
      std::ranges::move(check_other_fields(study), std::back_inserter(study.objections));
  }
  study.doubts = find_doubts(study);
  study.verdict = verdict_of(study);

  study.hidden = terms_hidden_by_ones(study);
  study.remarks = find_remarks(study, zero_arrays);
  study.notes = find_notes(study);
  study.untested = untested_terms(loaded.model(), study.finest());
  if (has_failure(study.orders) || (options.assignment && has_failure(options.assignment->checks)))
    add_diagnosis(study, runs);
  return study;
}

}  // namespace fsi_analytic
