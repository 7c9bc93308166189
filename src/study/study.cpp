#include "study/study.hpp"

#include <deque>
#include <set>

#include "output/output_folder.hpp"
#include "results/file_run.hpp"
#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::array report_names{"report.html", "report.json", "junit.xml"};

struct CaseStudy {
  LoadedCase loaded;
  std::vector<StudyLevel> levels;
  CaseOutcome outcome;
};

/// Checks the options and lays out the levels. Nothing is written yet.
std::deque<CaseStudy> plan_studies(const std::vector<NamedCase>& cases,
                                   const StudyOptions& options) {
  const LevelRecipe& recipe = options.recipe;
  if (written_format("mesh." + recipe.mesh_format) == nullptr)
    refuse("--mesh-format is {}; it must be that of a {} file, without the dot",
           quote(recipe.mesh_format), written_extensions());
  if (options.timeout && !(*options.timeout > 0))
    refuse("--timeout is {}; it must be positive", *options.timeout);
  std::deque<CaseStudy> studies;
  std::set<std::string> taken;
  for (const auto& [file, loaded] : cases) {
    CaseStudy& study = studies.emplace_back(
        CaseStudy{loaded, {}, {file, summarise(loaded.description.parameters)}});
    std::string name = Path(file).stem().string();
    for (int copy = 2; name.starts_with('.') || !taken.insert(lower_case(name)).second; ++copy)
      name = fmt::format("case-{}", copy);
    const Path folder = cases.size() == 1 ? options.folder : options.folder / name;
    for (const LevelSize& size : plan_levels(loaded, recipe.mesh, options.levels)) {
      study.levels.emplace_back(folder, static_cast<int>(study.levels.size()) + 1, size, loaded,
                                recipe);
      if (is_one_of(study.levels.back().folder().path() / "case.json", {file}))
        refuse("{} is one of the study's own files; copy it elsewhere", file);
    }
  }
  return studies;
}

/// The folder stays locked for as long as the returned object lives.
OutputFolder open_study_folder(const Path& folder, Ranks& ranks) {
  remove_study_reports(folder);
  OutputPlan plan{.writer = "study",
                  .folder = folder,
                  .remedy = "move it away, or give another folder with -o"};
  for (const char* name : report_names) plan.files[name] = 0;
  return {std::move(plan), ranks};
}

/// Advises on a word of the command that is a file where the user typed it, but not where it runs.
std::string hint_on_paths(const std::string& command, const Path& level) {
  for (const std::string& word : split(command, ' ')) {
    std::error_code ignored;
    if (!word.starts_with('/') && !word.starts_with('.') && is_regular_file(Path(word), ignored) &&
        !exists(level / word, ignored))
      return fmt::format(". It runs in that folder; for your own {0}, write ./{0}", word);
  }
  return "";
}

void run_levels(std::deque<CaseStudy>& studies, const StudyOptions& options,
                const Listener& listener) {
  std::vector<std::pair<CaseStudy*, StudyLevel*>> pending;
  std::vector<ShellJob> jobs;
  for (CaseStudy& study : studies) {
    for (StudyLevel& level : study.levels) {
      const std::string folder = level.folder().path().string();
      if (level.has_results() && !options.rerun) {
        listener.inform(fmt::format("Reusing  {} ({}); if the solver has changed, add --rerun\n",
                                    folder, level.describe()));
      } else if (options.recipe.command.empty()) {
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
  for (const auto& [study, level] : pending) level->require_replaceable(false);
  // This is done before any level runs, so that a level which is never reached does not keep its
  // earlier results.
  for (const auto& [study, level] : pending)
    level->write_inputs(LevelFolder::State::running, listener);

  const auto starting = [&](std::size_t i) {
    const auto [study, level] = pending[i];
    if (!study->outcome.trouble.empty()) return false;
    listener.inform(fmt::format("Running  {} ({}), {} of {}\n", level->folder().path().string(),
                                level->describe(), i + 1, jobs.size()));
    return true;
  };
  const auto ended = [&](std::size_t i, const JobEnd& end) {
    const auto [study, level] = pending[i];
    LevelFolder& folder = level->folder();
    std::string failure = end.failure;
    if (failure.empty() && folder.results().empty())
      failure = options.recipe.result_pattern.empty()
                    ? "left no results in {out}; write them there, or give --result PATTERN"
                    : "left no results at --result";
    folder.end(failure.empty());
    if (failure.empty())
      return listener.inform(
          fmt::format("Finished {} in {:.1f} s\n", folder.path().string(), end.seconds));
    if (!study->outcome.trouble.empty()) return;
    study->outcome.trouble = fmt::format("in {}, the command {}{}", folder.path().string(), failure,
                                         hint_on_paths(options.recipe.command, folder.path()));
    study->outcome.log = end_of_log(folder.log());
    listener.complain(
        study->outcome.trouble +
        (study->outcome.log.empty()
             ? ""
             : fmt::format(". {} ends with:\n{}", folder.log().string(), study->outcome.log)));
  };
  run_jobs(jobs, options.jobs, options.timeout, {starting, ended});
}

Verification judge_levels(CaseStudy& study, const StudyOptions& options, const Listener& listener) {
  Ranks ranks;
  std::vector<Measurement> runs;
  for (StudyLevel& level : study.levels) {
    ErrorOptions reading = options.reading;
    reading.times.dt = level.dt();
    const std::string name = level.folder().path().filename().string();
    runs.push_back(
        measure(std::make_shared<FileRun>(name, level.folder().results(), level.loaded(), reading),
                ranks, listener.progress("Measuring " + name)));
    level.folder().require_fresh(runs.back().paths());
    for (const std::string& warning : runs.back().report.warnings)
      listener.warn({fmt::format("{}: {}", name, warning)});
  }
  const bool in_time = options.levels.vary == Vary::time;
  VerdictOptions verdict = options.verdict;
  verdict.against = in_time ? Abscissa::dt : Abscissa::h;
  verdict.claim = {in_time ? options.levels.time_order
                           : space_order_of(options.levels, options.recipe.mesh.plan),
                   options.recipe.mesh.region};
  return judge(study.loaded, runs, verdict);
}

}  // namespace

void prepare_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                   const Listener& listener) {
  std::deque<CaseStudy> studies = plan_studies(cases, options);
  Ranks ranks;
  const OutputFolder locked = open_study_folder(options.folder, ranks);
  for (CaseStudy& study : studies) {
    for (StudyLevel& level : study.levels) {
      const bool kept = level.has_results() && !options.rerun;
      if (!kept) {
        level.require_replaceable(true);
        level.write_inputs(LevelFolder::State::prepared, listener);
      }
      listener.inform(fmt::format("{} {} ({})\n", kept ? "Has results" : "Prepared",
                                  level.folder().path().string(), level.describe()));
    }
  }
  listener.inform(fmt::format("Run {} in each, and then this command again without --prepare\n",
                              options.recipe.command.empty() ? "the solver" : "run.sh"));
}

std::vector<CaseOutcome> run_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                                   const Listener& listener) {
  std::deque<CaseStudy> studies = plan_studies(cases, options);
  Ranks ranks;
  OutputFolder folder = open_study_folder(options.folder, ranks);
  run_levels(studies, options, listener);

  std::vector<CaseOutcome> outcomes;
  for (CaseStudy& study : studies) {
    CaseOutcome& outcome = outcomes.emplace_back(std::move(study.outcome));
    try {
      if (outcome.trouble.empty()) outcome.study = judge_levels(study, options, listener);
    } catch (const std::exception& error) {
      outcome.trouble = error.what();
      outcome.is_refused = dynamic_cast<const InputError*>(&error) != nullptr;
      listener.complain(outcome.trouble);
    }
  }
  const std::array contents{suite_html(outcomes), json_text(suite_json(outcomes)),
                            suite_junit(outcomes)};
  for (std::size_t i = 0; i < contents.size(); ++i)
    folder.write(report_names[i], [&](Sink& file) { file.write(contents[i]); });
  folder.finish();
  return outcomes;
}

void remove_study_reports(const Path& folder) {
  std::error_code ignored;
  if (!is_directory(folder, ignored)) return;
  // Version 1 of the folder has no manifest, and its reports are known by these texts.
  constexpr std::array marks{"<title>Verification study</title>",
                             "\n  \"covered\": ", "<testsuite name=\"fsi-analytic study "};
  const Manifest ours = read_manifest(folder);
  for (std::size_t i = 0; i < report_names.size(); ++i) {
    if (ours.contains(report_names[i]) || !has_manifest(folder))
      remove_if_marked(folder / report_names[i], marks[i]);
  }
}

}  // namespace fsi_analytic
