#include "study/case_study.hpp"

#include "output/atomic_file.hpp"
#include "report/diagnosis_report.hpp"
#include "report/error_text.hpp"
#include "report/table.hpp"
#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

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

std::string describe_missing_results(const LevelRecipe& recipe, const LevelFolder& folder) {
  const std::string subject = recipe.commands.size() > 1 ? "the commands" : "the command";
  if (recipe.result_patterns.empty())
    return subject + " left no results in {out}; write them there, or give --result PATTERN";
  return fmt::format("{} left no results at --result {}", subject, folder.unmatched_pattern());
}

/// Such as "45,000": two digits of a guess.
std::string rounded_count(double count) {
  const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(count)) - 1));
  std::string digits = fmt::format("{:.0f}", std::round(count / unit) * unit);
  for (auto place = std::ssize(digits) - 3; place > 0; place -= 3) digits.insert(place, ",");
  return digits;
}

}  // namespace

CaseStudy::CaseStudy(const NamedCase& named, const Path& folder, const StudyOptions& options,
                     const Listener& listener)
    : loaded_(named.second),
      options_(&options),
      listener_(&listener),
      region_(options.recipe.mesh.region),
      outcome_{named.first, summarise(loaded_.description.parameters)} {
  lay_out(folder, options.levels);
  // Version 1 had other default levels, and what was prepared or run with those is still judged.
  if (levels_[0].folder().is_of_version_1() && !options.rerun) {
    LevelOptions as_then = options.levels;
    as_then.as_in_version_1 = true;
    lay_out(folder, as_then);
    const bool is_reused = levels_[0].earlier() == Earlier::prepared_job ||
                           (levels_[0].earlier() == Earlier::finished_run &&
                            (options.resume || options.recipe.commands.empty()));
    if (!is_reused) lay_out(folder, options.levels);
  }
  for (StudyLevel& level : levels_) {
    if (is_one_of(level.folder().path() / "case.json", {named.first}))
      refuse("{} is one of the study's own files; copy it elsewhere", named.first);
    static_cast<void>(level.jobs());  // A command that cannot be filled in safely is refused now.
  }
}

void CaseStudy::lay_out(const Path& folder, const LevelOptions& options) {
  levels_.clear();
  for (const LevelSize& size : plan_levels(loaded_, options_->recipe.mesh, options))
    levels_.emplace_back(folder, static_cast<int>(levels_.size()) + 1, size, loaded_,
                         options_->recipe);
}

std::string CaseStudy::describe_plan() const {
  const double order = space_order_of(options_->levels, options_->recipe.mesh.plan);
  Table table{{"level", "cells", "steps", "unknowns, about"}, {}, "lrrr"};
  for (const StudyLevel& level : levels_) {
    const LevelSize& size = level.size();
    table.rows.push_back({level.name(), fmt::to_string(level.cells()[0] + level.cells()[1]),
                          fmt::to_string(size.times.size() - 1),
                          rounded_count(guess_unknowns(size, order))});
  }
  return fmt::format("Plan for {}\n{}\n", outcome_.name, table.text());
}

std::vector<StudyLevel*> CaseStudy::levels_to_prepare() {
  std::vector<StudyLevel*> pending;
  for (StudyLevel& level : levels_) {
    const bool is_sound =
        level.earlier() == Earlier::finished_run ||
        (level.earlier() == Earlier::prepared_job && level.failure_of_prepared_job().empty());
    if (options_->resume && is_sound) {
      listener_->inform(
          fmt::format("Has results {} ({})\n", level.folder().path().string(), level.describe()));
    } else {
      pending.push_back(&level);
    }
  }
  return pending;
}

std::vector<StudyLevel*> CaseStudy::levels_to_run() {
  const bool has_command = !options_->recipe.commands.empty();
  std::vector<StudyLevel*> pending;
  for (StudyLevel& level : levels_) {
    // A prepared job is this study's own run, and may have taken days on a cluster.
    const Earlier earlier = options_->rerun ? Earlier::nothing : level.earlier();
    if (earlier == Earlier::prepared_job ||
        (earlier == Earlier::finished_run && (options_->resume || !has_command))) {
      reuse(level);
    } else if (has_command) {
      pending.push_back(&level);
    } else {
      refuse(
          "{} has no results for this case and these options; give the solver with --run, or make "
          "the folders with --prepare",
          level.folder().path().string());
    }
  }
  return pending;
}

void CaseStudy::reuse(StudyLevel& level) {
  const bool is_prepared = level.earlier() == Earlier::prepared_job;
  std::string failure = is_prepared ? level.failure_of_prepared_job() : "";
  if (failure.empty() && level.folder().results().empty()) failure = "left no results";
  if (!failure.empty())
    return note_failure(
        level, fmt::format("the prepared job {}. Wait for it, start run.sh again, or add --rerun",
                           failure));
  listener_->inform(
      fmt::format("Reusing  {} ({})\n", level.folder().path().string(), level.describe()));
  outcome_.reused.push_back(level.name());
  if (is_prepared && !level.has_status()) without_status_.push_back(level.name());
  ended_well_[&level];
}

void CaseStudy::note_end(StudyLevel& level, const JobEnd& end) {
  LevelFolder& folder = level.folder();
  std::string failure = end.failure;
  if (failure.empty() && folder.results().empty())
    failure = describe_missing_results(options_->recipe, folder);
  folder.end(failure.empty());
  if (!failure.empty())
    return note_failure(
        level, failure + hint_on_paths(join(options_->recipe.commands, " "), folder.path()));
  listener_->inform(fmt::format("Finished {} in {:.1f} s\n", folder.path().string(), end.seconds));
  ended_well_[&level];
  if (ended_well_.size() == 1) attempt([&] { measure(level); });
}

void CaseStudy::note_failure(StudyLevel& level, const std::string& what) {
  if (has_trouble()) return;
  outcome_.trouble = fmt::format("in {}, {}", level.folder().path().string(), what);
  std::vector<std::string> logs;
  for (const ShellJob& job : level.jobs()) {
    // The log of one prepared command is wherever the user has sent its output.
    const bool has_log = level.folder().state() != LevelFolder::State::prepared ||
                         options_->recipe.commands.size() > 1;
    if (const std::string end = end_of_log(job.log); has_log && !end.empty())
      logs.push_back(fmt::format("{} ends with:\n{}", job.log.string(), end));
  }
  outcome_.log = join(logs, "\n\n");
  listener_->complain(outcome_.trouble + (logs.empty() ? "" : ". " + outcome_.log));
}

void CaseStudy::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    if (has_trouble()) return;  // The first trouble is the one to mend.
    outcome_.trouble = error.what();
    outcome_.exception = std::current_exception();
    listener_->complain(outcome_.trouble);
  }
}

/// A level that cannot be measured no longer counts as having ended well.
void CaseStudy::measure(const StudyLevel& level) {
  ended_well_.erase(&level);
  LevelResults results = level.measure(options_->reading, *listener_);
  const Measurement& measurement = results.measurement;
  Warnings warnings = measurement.report.warnings;
  if (results.coupling) add_to(warnings, results.coupling->errors.warnings);
  for (const std::string& warning : warnings)
    listener_->warn({fmt::format("{}: {}", level.name(), warning)});
  if (results.coupling) {
    region_ = results.coupling->tested_region();
    if (options_->recipe.mesh.region.value_or(*region_) != region_)
      refuse("{}: couple has played the {}, which --region names; leave the option out",
             level.name(), name(other_than(*region_)));
  } else {
    require_regions(measurement.report, region_);
  }
  if (std::ranges::count(outcome_.reused, level.name()) == 0 &&
      level.folder().are_older_than_inputs(measurement.paths()))
    with_old_files_.push_back(level.name());
  ended_well_[&level] = std::move(results);
}

Assignment CaseStudy::assignment() const {
  const LevelOptions& claims = options_->levels;
  Assignment given{.order = claims.vary == Vary::time
                                ? claims.time_order
                                : space_order_of(claims, options_->recipe.mesh.plan),
                   .time_order = claims.time_order,
                   .region = region_,
                   .varies_space = claims.vary != Vary::time};
  for (const auto& [level, results] : ended_well_)
    given.meshes.push_back(level->given_mesh(region_));
  if (has_trouble())
    given.checks.push_back({"a result of every level", Verdict::failed, outcome_.trouble});
  if (!outcome_.reused.empty()) {
    const std::string unknown =
        without_status_.empty()
            ? ""
            : fmt::format(". No exit status is recorded for {}", join(without_status_));
    given.remarks.push_back({"reused " + join(outcome_.reused),
                             fmt::format("this call has reused the results of {}, so it cannot see "
                                         "whether the solver has changed since{}",
                                         join(outcome_.reused), unknown)});
  }
  if (!with_old_files_.empty()) {
    const std::string brief =
        fmt::format("the files of {} are older than this call", join(with_old_files_));
    given.remarks.push_back(
        {brief, brief + ", so the command may only have copied or linked earlier results. Or the "
                        "clocks of two machines differ"});
  }
  return given;
}

CaseOutcome CaseStudy::conclude() {
  std::vector<Measurement> runs;
  VerdictOptions verdict = options_->verdict;
  for (const StudyLevel& level : levels_) {
    if (ended_well_.contains(&level) && !ended_well_.at(&level)) attempt([&] { measure(level); });
    if (!ended_well_.contains(&level)) continue;
    LevelResults results = *std::exchange(ended_well_.at(&level), std::nullopt);
    runs.push_back(std::move(results.measurement));
    if (results.coupling) verdict.couplings.push_back(std::move(*results.coupling));
  }
  // A participant that loses its checkpoint may also have written its files at the wrong times.
  if (std::ranges::any_of(verdict.couplings, &CouplingReport::has_lost_checkpoint)) {
    runs.clear();
    for (const CouplingReport& coupling : verdict.couplings) runs.push_back({coupling.errors});
  }
  verdict.against = options_->levels.vary == Vary::time ? Abscissa::dt : Abscissa::h;
  verdict.assignment = assignment();
  if (runs.size() > 1) attempt([&] { outcome_.study = judge(loaded_, runs, verdict); });
  if (runs.size() == 1) {
    const Diagnosis diagnosis =
        verdict.couplings.empty() ? diagnose(runs[0]) : verdict.couplings[0].diagnosis;
    outcome_.lone_level =
        fmt::format("{}\nDiagnosis of {}:\n  {}\n\n", error_text(runs[0].report),
                    runs[0].report.name, join(diagnosis_lines(diagnosis), "\n  "));
  }
  return std::move(outcome_);
}

}  // namespace fsi_analytic
