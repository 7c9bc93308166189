// Running a solver on finer and finer levels, and judging it. docs/study.md describes this.
#pragma once

#include "report/suite_report.hpp"
#include "study/study_level.hpp"

namespace fsi_analytic {

struct StudyOptions {
  Path folder = "study";
  LevelRecipe recipe;
  LevelOptions levels;
  ErrorOptions reading;
  VerdictOptions verdict{.strict = true};
  std::optional<double> timeout;  ///< The seconds that one level may take.
  int jobs = 1;
  bool resume = false;  ///< Levels that an earlier call has finished are not run again.
  bool rerun = false;   ///< Even prepared jobs are run again.
};

/// A case, after the file that it came from.
using NamedCase = std::pair<std::string, LoadedCase>;

/// Writes the levels' folders, for the user to run.
void prepare_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                   const Listener& listener);

/// Runs the levels, judges each case, and writes the reports into the study's folder.
std::vector<CaseOutcome> run_study(const std::vector<NamedCase>& cases, const StudyOptions& options,
                                   const Listener& listener);

/// Removes the reports that an earlier study left in this folder, unless they have been edited.
void remove_study_reports(const Path& folder);

}  // namespace fsi_analytic
