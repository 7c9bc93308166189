#include <deque>
#include <set>

#include "commands.hpp"
#include "domain/case_mesh.hpp"
#include "error_arguments.hpp"
#include "exports.hpp"
#include "judge.hpp"
#include "output/atomic_file.hpp"
#include "report/study_report.hpp"
#include "report/suite_report.hpp"
#include "reports.hpp"
#include "solution/parameters.hpp"
#include "study_level.hpp"

namespace fsi_analytic {
namespace {

struct SuiteArguments {
  std::vector<std::string> cases;
  CaseArguments changes;
  Path folder = "study";
  LevelRecipe recipe;
  LevelOptions levels;
  StudyOptions verdict{.strict = true};
  ErrorArguments reading;
  std::optional<double> timeout;
  int jobs = 1;
  bool prepare = false;
  bool rerun = false;
};

struct CaseStudy {
  LoadedCase loaded;
  std::vector<StudyLevel> levels;
  CaseOutcome outcome;
};

LevelOptions claims_of(const SuiteArguments& arguments) {
  LevelOptions options = arguments.levels;
  options.region = arguments.recipe.region;
  const MeshPlan& mesh = arguments.recipe.mesh;
  if (options.space_order == 0)
    options.space_order = mesh.order == 2 || mesh.is_serendipity() ? 3 : 2;
  return options;
}

/// The user's, or one from which the middle of three levels resolves the case.
MeshSpec coarsest_mesh(const SuiteArguments& arguments, const Model& model) {
  MeshPlan plan = arguments.recipe.mesh;
  if (plan.level || plan.size || !plan.divisions.empty()) return plan.spec(model);
  const MeshSpec resolving = resolving_mesh_spec(model);
  plan.divisions = {resolving.axial_cells, resolving.fluid_cells, resolving.solid_cells,
                    resolving.around_cells};
  if (plan.part == Part::axisymmetric) plan.divisions[1] *= 2;  // For the tube's core
  plan.divisions.resize(arguments.recipe.mesh.spec(model).dimension + 1);
  // A boundary layer needs all its cells, and so do linear elements.
  if (claims_of(arguments).space_order > 2 && model.family->wavenumbers(Region::fluid).decay == 0) {
    for (int& count : plan.divisions) count = (count + 1) / 2;
  }
  return plan.spec(model);
}

std::deque<CaseStudy> plan_studies(const SuiteArguments& arguments, const Context& context) {
  std::deque<CaseStudy> studies;
  std::set<std::string> taken;
  for (const std::string& file : arguments.cases) {
    CaseStudy& study = studies.emplace_back(
        CaseStudy{CaseArguments{file, arguments.changes.overrides}.load(context), {}, {}});
    study.outcome = {file, summarise(study.loaded.description.parameters)};
    std::string name = Path(file).stem().string();
    for (int copy = 2; name.starts_with('.') || !taken.insert(lower_case(name)).second; ++copy)
      name = fmt::format("case-{}", copy);
    const Path folder = arguments.cases.size() == 1 ? arguments.folder : arguments.folder / name;
    const Model& model = study.loaded.model();
    for (const LevelSize& size :
         plan_levels(model, study.loaded.description.times, claims_of(arguments))) {
      study.levels.emplace_back(folder, static_cast<int>(study.levels.size()) + 1, size,
                                coarsest_mesh(arguments, model), study.loaded, arguments.recipe);
      if (is_one_of(study.levels.back().folder().path() / "case.json", {file}))
        refuse("{} is one of the study's own files; copy it elsewhere", file);
    }
  }
  return studies;
}

void prepare_levels(std::deque<CaseStudy>& studies, const SuiteArguments& arguments,
                    Context& context) {
  for (CaseStudy& study : studies) {
    for (StudyLevel& level : study.levels) {
      const bool kept = level.has_results() && !arguments.rerun;
      if (!kept) level.write_inputs(LevelFolder::State::prepared, context);
      context.inform(fmt::format("{} {} ({})\n", kept ? "Has results" : "Prepared",
                                 level.folder().path().string(), level.describe()));
    }
  }
  context.inform(fmt::format("Run {} in each, and then this command again without --prepare\n",
                             arguments.recipe.command.empty() ? "the solver" : "run.sh"));
}

/// A word of the command that is a file where the user typed it, but not where it runs.
std::string hint_on_paths(const std::string& command, const Path& level) {
  for (const std::string& word : split(command, ' ')) {
    std::error_code ignored;
    if (!word.starts_with('/') && !word.starts_with('.') && is_regular_file(Path(word), ignored) &&
        !exists(level / word, ignored))
      return fmt::format(". It runs in that folder; for your own {0}, write ./{0}", word);
  }
  return "";
}

void run_levels(std::deque<CaseStudy>& studies, const SuiteArguments& arguments, Context& context) {
  std::vector<std::pair<CaseStudy*, StudyLevel*>> pending;
  std::vector<ShellJob> jobs;
  for (CaseStudy& study : studies) {
    for (StudyLevel& level : study.levels) {
      const std::string folder = level.folder().path().string();
      if (level.has_results() && !arguments.rerun) {
        context.inform(fmt::format("Reusing  {} ({}); if the solver has changed, add --rerun\n",
                                   folder, level.describe()));
      } else if (arguments.recipe.command.empty()) {
        refuse(
            "{} has no results for this case and these options; give the solver with --run, or "
            "make the folders with --prepare",
            folder);
      } else {
        pending.emplace_back(&study, &level);
        jobs.push_back(level.job());
      }
    }
  }
  // Before any runs, so that a level which is never reached does not keep its earlier results.
  for (const auto& [study, level] : pending)
    level->write_inputs(LevelFolder::State::running, context);

  const auto starting = [&](std::size_t i) {
    const auto [study, level] = pending[i];
    if (!study->outcome.trouble.empty()) return false;
    context.inform(fmt::format("Running  {} ({}), {} of {}\n", level->folder().path().string(),
                               level->describe(), i + 1, jobs.size()));
    return true;
  };
  const auto ended = [&](std::size_t i, const JobEnd& end) {
    const auto [study, level] = pending[i];
    LevelFolder& folder = level->folder();
    std::string failure = end.failure;
    if (failure.empty() && folder.results().empty())
      failure = arguments.recipe.result_pattern.empty()
                    ? "left no results in {out}; write them there, or give --result PATTERN"
                    : "left no results at --result";
    folder.end(failure.empty());
    if (failure.empty())
      return context.inform(
          fmt::format("Finished {} in {:.1f} s\n", folder.path().string(), end.seconds));
    if (!study->outcome.trouble.empty()) return;
    study->outcome.trouble = fmt::format("in {}, the command {}{}", folder.path().string(), failure,
                                         hint_on_paths(arguments.recipe.command, folder.path()));
    study->outcome.log = end_of_log(folder.log());
    context.complain(
        study->outcome.trouble +
        (study->outcome.log.empty()
             ? ""
             : fmt::format(". {} ends with:\n{}", folder.log().string(), study->outcome.log)));
  };
  run_jobs(jobs, arguments.jobs, arguments.timeout, {starting, ended});
}

/// The claimed order is expected of each meshed region's motion, unless --expect has another.
StudyOptions verdict_options(const SuiteArguments& arguments, const ErrorReport& run) {
  StudyOptions options = arguments.verdict;
  const LevelOptions claims = claims_of(arguments);
  options.against = claims.vary == Vary::time ? Abscissa::dt : Abscissa::h;
  for (const Quantity quantity : {Quantity::fluid_velocity, Quantity::solid_displacement}) {
    const QuantityTraits& kind = traits(quantity);
    if (std::ranges::count(options.expectations, kind.name, &Expectation::curve) > 0) continue;
    if (run.errors.contains(quantity)) {
      options.expectations.push_back(
          {kind.name, claims.vary == Vary::time ? claims.time_order : claims.space_order});
    } else if (arguments.verdict.expectations.empty() &&
               arguments.recipe.region.value_or(kind.region()) == kind.region()) {
      refuse(
          "{}: the results have no {}. Name its array with --field, or for a solver of the other "
          "region alone give --region {}",
          run.name, kind.name, kind.region() == Region::fluid ? "solid" : "fluid");
    }
  }
  return options;
}

Study judge_levels(CaseStudy& study, const SuiteArguments& arguments, Context& context) {
  std::vector<MeasuredRun> runs;
  for (StudyLevel& level : study.levels) {
    ErrorOptions options = arguments.reading.resolved();
    options.times.dt = level.dt();
    const std::string name = level.folder().path().filename().string();
    runs.push_back(measure(level.folder().results(), name, level.loaded(), options, context));
    level.folder().require_fresh(runs.back().measurement.source_paths());
    for (const std::string& warning : runs.back().measurement.report.warnings)
      context.warn({fmt::format("{}: {}", name, warning)});
  }
  return judge(runs, study.loaded, verdict_options(arguments, runs.back().measurement.report));
}

void run_study(const SuiteArguments& arguments, Context& context) {
  if (written_format("mesh." + arguments.recipe.mesh_format) == nullptr)
    refuse("--mesh-format is {}; it must be that of a {} file, without the dot",
           quote(arguments.recipe.mesh_format), written_extensions());
  if (arguments.timeout && !(*arguments.timeout > 0))
    refuse("--timeout is {}; it must be positive", *arguments.timeout);
  for (const char* name : study_reports) {
    if (exists(arguments.folder / name) && !std::filesystem::is_empty(arguments.folder / name))
      refuse("{} was not made by study; move it away, or give another folder with -o",
             (arguments.folder / name).string());
  }
  std::deque<CaseStudy> studies = plan_studies(arguments, context);
  if (arguments.prepare) return prepare_levels(studies, arguments, context);
  run_levels(studies, arguments, context);

  std::vector<CaseOutcome> outcomes;
  for (CaseStudy& study : studies) {
    CaseOutcome& outcome = outcomes.emplace_back(std::move(study.outcome));
    if (!outcome.trouble.empty()) continue;
    if (const auto failure =
            context.attempt([&] { outcome.study = judge_levels(study, arguments, context); })) {
      outcome.trouble = failure->what();
      context.complain(outcome.trouble);
      context.status = std::max(context.status, failure->status);
    }
    if (outcome.study)
      context.print(
          fmt::format("\n{}: {}\n{}", outcome.name, outcome.summary, study_text(*outcome.study)));
  }
  const std::array contents{suite_html(outcomes), json_text(suite_json(outcomes)),
                            suite_junit(outcomes)};
  for (std::size_t i = 0; i < contents.size(); ++i)
    write_file(arguments.folder / study_reports[i], contents[i], {});
  context.print(suite_text(outcomes));
  context.note(fmt::format("the report is {}", (arguments.folder / study_reports[0]).string()));
  if (!std::ranges::all_of(outcomes, &CaseOutcome::passed))
    context.status = std::max<int>(context.status, exit_check_failed);
}

}  // namespace

void add_study(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<SuiteArguments>();
  LevelRecipe& recipe = arguments->recipe;
  LevelOptions& levels = arguments->levels;
  Command command(app, "study",
                  "Run a solver on finer and finer meshes, judge it, and name its fault",
                  "study case.json --run './solver {mesh} --dt {dt} -o {out}' --order 2 "
                  "--space-order 3 --time-order 2");
  command.arguments("CASE", arguments->cases, "The case files");
  command.text("--run COMMAND", recipe.command,
               "Run in each level's folder, with {case}, {mesh}, {out}, {dt}, {steps}, {end}, "
               "{refine}, {level} and {here}");
  command.path("-o,--output DIR", arguments->folder,
               "For the levels and the reports (default: study)");
  command.number("--space-order P", levels.space_order,
                 "The solver's order in space (default: --order + 1)");
  command.number("--time-order Q", levels.time_order,
                 "Its order in time (default: 1); the step shrinks as h^(P/Q)");
  command.count("--levels N", levels.count, 10, "How many runs (default: 3)");
  command.choice<Vary>("--vary", levels.vary, {"space", "time", "both"},
                       "What is refined (default: both)");
  command.text("--result PATTERN", recipe.result_pattern,
               "Where the results are, from a level's folder (default: {out})");
  command.number("--timeout SECONDS", arguments->timeout, "Fail a level that takes longer");
  command.count("--jobs N", arguments->jobs, 1000, "Run this many levels side by side");
  command.flag("--rerun", arguments->rerun,
               "Run finished levels again, as when the solver has changed");
  command.flag("--prepare", arguments->prepare,
               "Only write the levels' folders; a later call judges them");
  add_verdict_options(command, arguments->verdict);
  arguments->changes.add_set_option(command);
  recipe.mesh.add_to(command);
  add_region_option(command, recipe.region, "Mesh and judge one region only");
  command.flag("--no-boundaries", recipe.no_boundaries,
               "Leave the boundaries' faces out of the mesh");
  add_encoding_option(command, recipe.encoding);
  command.text("--mesh-format EXTENSION", recipe.mesh_format,
               "That of a " + written_extensions() + " file, without the dot (default: vtu)");
  command.option(
      "--export " + join(mesh_export_formats(), "|"),
      [&recipe](const std::string& word) {
        recipe.export_format = mesh_export_formats()[choose("format", word, mesh_export_formats())];
      },
      "Give each level this data, in a folder of that name");
  arguments->reading.add_to(command);
  add_quiet_option(command, context);
  command.action([arguments, &context] { run_study(*arguments, context); });
}

}  // namespace fsi_analytic
