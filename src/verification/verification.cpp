#include "verification/verification.hpp"

#include "convergence/curves.hpp"
#include "diagnosis/hints.hpp"
#include "diagnosis/reach.hpp"
#include "norms/changes.hpp"
#include "verification/couplings.hpp"
#include "verification/doubts.hpp"
#include "verification/evidence.hpp"
#include "verification/lasting_faults.hpp"
#include "verification/notes.hpp"
#include "verification/orders.hpp"
#include "verification/remarks.hpp"
#include "verification/scope.hpp"

namespace fsi_analytic {
namespace {

std::vector<ErrorReport> reports_of(const std::vector<Measurement>& runs,
                                    const VerdictOptions& options) {
  const std::vector<double>& cell_sizes = options.cell_sizes;
  std::vector<ErrorReport> reports;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    ErrorReport& report = reports.emplace_back(runs[i].report);
    report.steps.clear();
    if (const auto* coupling = coupling_of(report, options)) add_exchanged_data(report, *coupling);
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
  std::vector<ErrorCurve> curves = error_curves(changes, study.options.floor);
  for (ErrorCurve& curve : curves) curve.first = 1;
  // A report of `couple` holds only errors, so its quantity keeps their curves.
  const CouplingReport* coupling = coupling_of(study.finest(), study.options);
  const auto is_exchanged = [&](const ErrorCurve& curve) {
    return coupling != nullptr && curve.quantity == coupling->quantity();
  };
  std::erase_if(curves, is_exchanged);
  std::ranges::copy_if(study.curves, std::back_inserter(curves), is_exchanged);
  study.curves = std::move(curves);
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

}  // namespace

Measurement measure(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress) {
  Measurement measurement = measure_errors(std::move(run), ranks, progress);
  for (Hint& hint : find_hints(measurement))
    measurement.report.hints.push_back(std::move(hint.text));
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

const Measurement& measurement_of(const ErrorReport& level, const std::vector<Measurement>& runs) {
  return *std::ranges::find(runs, level.name,
                            [](const Measurement& run) { return run.report.name; });
}

Verification judge(const LoadedCase& loaded, const std::vector<Measurement>& runs,
                   VerdictOptions options) {
  if (!(options.tolerance >= 0))
    refuse("--tolerance is {}; it cannot be negative", options.tolerance);
  constexpr double highest_floor = 1e-2;  // Above this, no field can be called right.
  if (!(options.floor >= 0 && options.floor <= highest_floor))
    refuse("--floor is {}; it is a relative error from 0 to {}", options.floor, highest_floor);
  std::vector<ErrorReport> reports = reports_of(runs, options);
  if (options.assignment) {
    for (const ErrorReport& run : reports) {
      if (coupling_of(run, options) == nullptr) require_regions(run, options.assignment->region);
    }
    if (options.against == Abscissa::h) require_finer_meshes(reports);
    add_claimed_orders(options.expectations, *options.assignment, reports.back(),
                       coupling_of(reports.back(), options));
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
  study.diagnosis = diagnose_study(study, runs);
  if (!study.orders.empty() && !has_failure(study.orders))
    std::ranges::move(check_equations(study.diagnosis), std::back_inserter(study.objections));
  study.doubts = find_doubts(study);
  study.verdict = verdict_of(study);

  study.hidden = terms_hidden_by_ones(study);
  study.remarks = find_remarks(study, zero_arrays);
  study.notes = find_notes(study);
  study.untested = terms_other_than(study.diagnosis.covered, loaded.description.parameters);
  return study;
}

}  // namespace fsi_analytic
