// The folder of one level of a study.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/dataset.hpp"
#include "output/manifest.hpp"

namespace fsi_analytic {

/// A record in the folder says what it was made for, and how its run went. The folder's manifest
/// lists the inputs and results as they were written, and only such files are ever removed.
class LevelFolder {
 public:
  enum class State { none, prepared, running, failed, finished };

  /// `patterns` say where the results are, from this folder; without any, they are in out().
  /// Refuses a folder of someone else's that has one of `own_files`. `solver_case` names the folder
  /// of an export into which the solver writes, if there is one; results are looked for there too.
  LevelFolder(Path folder, std::vector<std::string> patterns,
              const std::vector<std::string>& own_files, std::string solver_case = "");

  [[nodiscard]] const Path& path() const { return folder_; }
  [[nodiscard]] Path out() const { return folder_ / "out"; }
  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] const std::string& command() const { return command_; }
  [[nodiscard]] bool is_of_version_1() const { return is_of_version_1_; }
  /// Whether a file is there that is not as it was written.
  [[nodiscard]] bool is_edited(const std::string& name) const;
  /// Whether it was made for these inputs, and for this command if one is given.
  [[nodiscard]] bool is_for(const std::string& inputs, const std::string& command) const;

  /// Removes the earlier inputs and results. If the user has other files in out(), they move aside,
  /// and their new folder is returned.
  Path clear(const std::string& inputs, const std::string& command);
  /// Enters files that have just been written into the manifest.
  void claim(const std::vector<std::string>& names);
  /// Is called once the inputs are written, since no file that is there then can be a result.
  void begin(State state);
  void end(bool succeeded);

  /// The list is empty if the run has left none, or none for one of the patterns.
  [[nodiscard]] std::vector<Path> results() const;
  /// Returns the first pattern that no file matches, or else an empty text.
  [[nodiscard]] std::string unmatched_pattern() const;
  /// Whether all of these files were last written before the case was.
  [[nodiscard]] bool are_older_than_inputs(const std::vector<Path>& files) const;
  /// Refuses a file that was there before the run.
  void require_fresh(const std::vector<Path>& files) const;

 private:
  /// Each file's size and time, by its path from the folder.
  using Listing = std::map<std::string, std::string>;
  [[nodiscard]] Listing listing_of(const std::vector<Path>& paths) const;
  [[nodiscard]] std::vector<Path> matches(const std::string& pattern) const;
  /// The files in the solver's case that the run has made or changed.
  [[nodiscard]] std::vector<std::string> changes_in_case() const;
  void adopt_files_of_version_1(const std::vector<std::string>& inputs, const Listing& results);
  void save() const;

  Path folder_;
  std::vector<std::string> patterns_;
  std::string solver_case_;
  Listing users_in_case_;  ///< The files there that were not the export's when the run began
  State state_ = State::none;
  std::string inputs_;
  std::string command_;
  Listing before_;
  Manifest ours_;
  bool is_of_version_1_ = false;
};

/// The last few lines of a log, as valid text.
std::string end_of_log(const Path& log);

}  // namespace fsi_analytic
