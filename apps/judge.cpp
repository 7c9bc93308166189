#include "judge.hpp"

#include <algorithm>

#include "diagnosis/hints.hpp"
#include "diagnosis/reach.hpp"
#include "report/diagnosis_text.hpp"

namespace fsi_analytic {
namespace {

std::optional<Diagnosis> diagnosis_of(const std::vector<MeasuredRun>& runs, const std::string& name,
                                      bool error_stays) {
  const auto run = std::ranges::find(
      runs, name, [](const MeasuredRun& each) { return each.measurement.report.name; });
  if (!run->result) return std::nullopt;
  try {
    return diagnose(*run->result, run->measurement, error_stays);
  } catch (const InputError& error) {
    return Diagnosis{.not_checked = {std::string("all equations: ") +
                                     error.what()}};  // The verdict stands without it.
  }
}

void add_diagnosis(Study& study, const std::vector<MeasuredRun>& runs) {
  const bool error_stays = study.kind == StudyKind::both &&
                           std::ranges::any_of(study.curves, [](const ErrorCurve& curve) {
                             const bool is_motion = curve.quantity == Quantity::fluid_velocity ||
                                                    curve.quantity == Quantity::solid_displacement;
                             return is_motion && curve.norm == Norm::l2 && !curve.is_at_floor() &&
                                    curve.pairwise.back() < 1;
                           });
  std::optional<Diagnosis> diagnosis = diagnosis_of(runs, study.finest().name, error_stays);
  if (!diagnosis) return;
  if (diagnosis->finds_fault() && study.kind == StudyKind::both) {
    if (const auto coarser = diagnosis_of(runs, study.level(study.sequence.size() - 2).name, false))
      drop_what_shrinks(*diagnosis, *coarser);
  }
  study.diagnosis = to_json(*diagnosis);
  study.diagnosis_lines = diagnosis_lines(*diagnosis);
  study.diagnosis_lines.insert(study.diagnosis_lines.begin(),
                               fmt::format("Diagnosis of {}:", study.finest().name));
}

/// A wave solves the linearised equations, which a nonlinear solver meets only so far.
void note_nonlinear_floor(Study& study, const Family& family) {
  const std::optional<WaveScales> wave = family.wave_scales();
  constexpr double near = 3;
  for (const Quantity quantity : {Quantity::fluid_velocity, Quantity::solid_displacement}) {
    if (!wave || !study.finest().errors.contains(quantity)) continue;
    const double error = study.finest().errors.at(quantity).norms.relative[slot(Norm::l2)];
    if (!(error < near * wave->nonlinear)) continue;
    study.notes.push_back(
        fmt::format("{} has a relative error of {:.2g}, and the terms that a nonlinear solver adds "
                    "to this wave "
                    "are about {:.2g}; for such a solver, lower wave.amplitude",
                    traits(quantity).name, error, wave->nonlinear));
  }
}

}  // namespace

MeasuredRun measure(const std::vector<Path>& files, const std::string& name,
                    const LoadedCase& loaded, const ErrorOptions& options, Context& context) {
  const auto result =
      std::make_shared<const Result>(files, loaded.description, loaded.solution, options);
  MeasuredRun run{measure_run(*result, context.ranks, context.progress("Measuring " + name)),
                  result};
  run.measurement.report.hints = find_hints(*result, run.measurement);
  run.measurement.report.name = name;
  return run;
}

MeasuredRun measure(const OneRunArguments& arguments, const LoadedCase& loaded, Context& context) {
  MeasuredRun run =
      measure({arguments.results.begin(), arguments.results.end()}, join(arguments.results, " "),
              loaded, arguments.reading.resolved(), context);
  run.measurement.sources.emplace_back(arguments.source.file);
  if (!arguments.outputs.empty()) arguments.outputs.check(run.measurement.source_paths());
  return run;
}

void add_verdict_options(Command& command, StudyOptions& options) {
  command.list(
      "--expect QUANTITY=ORDER",
      [&options](const std::string& text) {
        options.expectations.push_back(parse_expectation(text));
      },
      "Exit with 1 below this order; add .h1 or .max to the quantity for those norms");
  command.number("--tolerance X", options.tolerance,
                 "By how much an order may fall short (default: 0.25)");
  command.number(
      "--floor X", options.floor,
      "A relative error that counts as right, such as the solver's tolerance (default: 1e-7)");
}

Study judge(const std::vector<MeasuredRun>& runs, const LoadedCase& loaded,
            const StudyOptions& options) {
  std::vector<ErrorReport> reports;
  reports.reserve(runs.size());
  for (const MeasuredRun& run : runs) reports.emplace_back(run.measurement.report).steps.clear();
  Study study =
      make_study(std::move(reports), outline_of(loaded.model(), loaded.description.times), options);

  note_nonlinear_floor(study, *loaded.model().family);
  study.untested = untested_terms(loaded.model(), study.finest());
  if (!study.untested.empty())
    study.reach = fmt::format("These runs cannot show {}.",
                              describe_untested(study.untested, loaded.description.parameters));
  if (!std::ranges::all_of(study.expectations, &Expectation::passed)) add_diagnosis(study, runs);
  return study;
}

}  // namespace fsi_analytic
