#include "study/study.hpp"

#include <deque>
#include <set>

#include "output/output_folder.hpp"
#include "study/case_study.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::array report_names{"report.html", "report.json", "junit.xml"};

/// Checks the options and lays out the levels. Nothing is written yet.
std::deque<CaseStudy> plan_studies(const std::vector<NamedCase>& cases, const StudyOptions& options,
                                   const Listener& listener) {
  const LevelRecipe& recipe = options.recipe;
  if (written_format("mesh." + recipe.mesh_format) == nullptr)
    refuse("--mesh-format is {}; it must be that of a {} file, without the dot",
           quote(recipe.mesh_format), written_extensions());
  if (options.timeout && !(*options.timeout > 0))
    refuse("--timeout is {}; it must be positive", *options.timeout);
  if (options.resume && options.rerun)
    refuse("--resume reuses levels, and --rerun runs them again; give one of them");
  if (recipe.precice.empty() && contains(recipe.all_commands(), "{precice}"))
    refuse("--run names {{precice}}; give the configuration with --precice FILE");
  std::deque<CaseStudy> studies;
  std::set<std::string> taken;
  for (const NamedCase& named : cases) {
    std::string name = Path(named.first).stem().string();
    for (int copy = 2; name.starts_with('.') || !taken.insert(lower_case(name)).second; ++copy)
      name = fmt::format("case-{}", copy);
    studies.emplace_back(named, cases.size() == 1 ? options.folder : options.folder / name, options,
                         listener);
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

void run_levels(std::deque<CaseStudy>& studies, const StudyOptions& options,
                const Listener& listener) {
  std::vector<std::pair<CaseStudy*, StudyLevel*>> pending;
  std::vector<JobGroup> jobs;
  for (CaseStudy& study : studies) {
    for (StudyLevel* level : study.levels_to_run()) {
      level->require_replaceable(false);
      pending.emplace_back(&study, level);
      jobs.push_back(level->jobs());
    }
  }
  // This is done before any level runs, so that a level which is never reached does not keep its
  // earlier results.
  for (const auto& [study, level] : pending)
    level->write_inputs(LevelFolder::State::running, listener);

  const auto starting = [&](std::size_t i) {
    const auto [study, level] = pending[i];
    if (study->has_trouble()) return false;
    listener.inform(fmt::format("Running  {} ({}), {} of {}\n", level->folder().path().string(),
                                level->describe(), i + 1, jobs.size()));
    return true;
  };
  const auto ended = [&](std::size_t i, const JobEnd& end) {
    pending[i].first->note_end(*pending[i].second, end);
  };
  run_jobs(jobs, options.jobs, options.timeout, {starting, ended});
}

}  // namespace

void prepare_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                   const Listener& listener) {
  std::deque<CaseStudy> studies = plan_studies(cases, options, listener);
  Ranks ranks;
  const OutputFolder locked = open_study_folder(options.folder, ranks);
  std::vector<StudyLevel*> pending;
  for (CaseStudy& study : studies) {
    listener.inform(study.describe_plan());
    for (StudyLevel* level : study.levels_to_prepare())
      pending.emplace_back(level)->require_replaceable(true);
  }
  for (StudyLevel* level : pending) {
    level->write_inputs(LevelFolder::State::prepared, listener);
    listener.inform(
        fmt::format("Prepared {} ({})\n", level->folder().path().string(), level->describe()));
  }
  listener.inform(fmt::format("Run {} in each, and then this command again without --prepare\n",
                              options.recipe.commands.empty() ? "the solver" : "run.sh"));
}

std::vector<CaseOutcome> run_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                                   const Listener& listener) {
  std::deque<CaseStudy> studies = plan_studies(cases, options, listener);
  Ranks ranks;
  OutputFolder folder = open_study_folder(options.folder, ranks);
  for (const CaseStudy& study : studies) listener.inform(study.describe_plan());
  run_levels(studies, options, listener);

  std::vector<CaseOutcome> outcomes(studies.size());
  std::ranges::transform(studies, outcomes.begin(), &CaseStudy::conclude);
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
