#include "verification/verification.hpp"

#include "diagnosis/hints.hpp"
#include "diagnosis/reach.hpp"
#include "verification/evidence.hpp"
#include "verification/notes.hpp"
#include "verification/orders.hpp"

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

/// Returns nothing for a stored report, whose fields are gone.
std::optional<Diagnosis> diagnosis_of(const std::vector<Measurement>& runs,
                                      const ErrorReport& level, bool error_stays) {
  const auto run =
      std::ranges::find(runs, level.name, [](const Measurement& each) { return each.report.name; });
  if (!run->run) return std::nullopt;
  try {
    return diagnose(*run, error_stays);
  } catch (const InputError& error) {  // The verdict stands without a diagnosis.
    return Diagnosis{.not_checked = {std::string("all equations: ") + error.what()}};
  }
}

std::optional<Diagnosis> diagnose_finest(const Convergence& study,
                                         const std::vector<Measurement>& runs) {
  const bool refines_both = study.kind == StudyKind::both;
  const auto stays = [&](Region region) {
    const ErrorCurve* curve = study.find(motion_of(region));
    return curve != nullptr && !curve->is_at_floor() && curve->pairwise.back() < 1;
  };
  auto diagnosis =
      diagnosis_of(runs, study.finest(), refines_both && std::ranges::any_of(both_regions, stays));
  if (diagnosis && diagnosis->finds_fault() && refines_both) {
    if (const auto coarser = diagnosis_of(runs, study.level(study.sequence.size() - 2), false))
      drop_what_shrinks(*diagnosis, *coarser);
  }
  return diagnosis;
}

Verdict verdict_of(const Verification& study) {
  if (!std::ranges::all_of(study.checks, &OrderCheck::passed) || !study.failures.empty() ||
      (study.options.strict && !study.doubts.empty()))
    return Verdict::failed;
  return study.checks.empty() ? Verdict::nothing_judged : Verdict::passed;
}

}  // namespace

Measurement measure(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress) {
  Measurement measurement = measure_errors(std::move(run), ranks, progress);
  measurement.report.hints = find_hints(measurement);
  return measurement;
}

Verification judge(const LoadedCase& loaded, const std::vector<Measurement>& runs,
                   VerdictOptions options) {
  if (!(options.tolerance >= 0))
    refuse("--tolerance is {}; it cannot be negative", options.tolerance);
  constexpr double highest_floor = 1e-2;  // Above this, no field can be called right.
  if (!(options.floor >= 0 && options.floor <= highest_floor))
    refuse("--floor is {}; it is a relative error from 0 to {}", options.floor, highest_floor);
  if (options.claim)
    options.expectations = with_claim(options.expectations, *options.claim, runs.back().report);

  Verification study{
      find_convergence(reports_of(runs, options.cell_sizes), loaded.description.times.front(),
                       options.against, options.floor),
      loaded, options};
  study.checks = check_orders(study);
  for (const ErrorReport& run : study.runs)
    study.failures.insert(study.failures.end(), run.failures.begin(), run.failures.end());
  study.doubts = find_doubts(study);
  study.verdict = verdict_of(study);
  study.notes = find_notes(study);
  study.untested = untested_terms(loaded.model(), study.finest());
  if (!std::ranges::all_of(study.checks, &OrderCheck::passed))
    study.diagnosis = diagnose_finest(study, runs);
  return study;
}

}  // namespace fsi_analytic
