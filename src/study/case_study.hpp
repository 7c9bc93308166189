// The study of one case: which of its levels run, what has become of them, and its outcome.
#pragma once

#include "study/study.hpp"

namespace fsi_analytic {

class CaseStudy {
 public:
  /// Lays out the levels, and writes nothing. The options and the listener must outlive the object.
  CaseStudy(const NamedCase& named, const Path& folder, const StudyOptions& options,
            const Listener& listener);

  /// A table of each level's cells, steps and unknowns.
  [[nodiscard]] std::string describe_plan() const;
  std::vector<StudyLevel*> levels_to_prepare();
  /// The other levels are taken as they are, and the outcome says so.
  std::vector<StudyLevel*> levels_to_run();
  /// The first level that ends well is measured at once, so that no more time is spent on a solver
  /// whose results cannot be read.
  void note_end(StudyLevel& level, const JobEnd& end);
  [[nodiscard]] bool has_trouble() const { return !outcome_.trouble.empty(); }
  /// Measures and judges the levels that have ended well, also if others have not.
  CaseOutcome conclude();

 private:
  void lay_out(const Path& folder, const LevelOptions& options);
  void reuse(StudyLevel& level);
  void note_failure(StudyLevel& level, const std::string& what);
  /// Runs an action, and takes what it throws as this case's trouble.
  void attempt(const std::function<void()>& action);
  void measure(const StudyLevel& level);
  [[nodiscard]] Assignment assignment() const;

  LoadedCase loaded_;
  const StudyOptions* options_;
  const Listener* listener_;
  std::vector<StudyLevel> levels_;
  std::map<const StudyLevel*, std::optional<LevelResults>> ended_well_;  ///< From coarse to fine.
  std::vector<std::string> without_status_;
  std::vector<std::string> with_old_files_;
  std::optional<Region> region_;  ///< It is set if the solver has only this region.
  CaseOutcome outcome_;
};

}  // namespace fsi_analytic
