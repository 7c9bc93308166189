// Running the user's solver.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fsi_analytic {

struct ShellJob {
  std::string command;
  std::filesystem::path folder;
  std::filesystem::path log;                       ///< Gets its standard output and error
  std::map<std::string, std::string> environment;  ///< Added to ours
};

/// Commands that run side by side and need each other, as the participants of a coupling do.
using JobGroup = std::vector<ShellJob>;

struct JobEnd {
  std::string failure;  ///< Such as "the command exited with status 3"; empty after success
  double seconds;
};

struct JobEvents {
  /// Before a group starts. It is passed over if this returns false.
  std::function<bool(std::size_t)> starting;
  std::function<void(std::size_t, const JobEnd&)> ended;
};

/// Runs the groups, `side_by_side` at a time. When `ended` is called, no process of that group is
/// left: those that a command left in the background are ended too.
///
/// A job is ended early if it passes the timeout, in seconds, if it asks for input at the terminal,
/// or if another job of its group fails.
/// All jobs are ended if we are interrupted, terminated or killed, and we then die of that signal.
void run_jobs(const std::vector<JobGroup>& groups, std::size_t side_by_side,
              std::optional<double> timeout, const JobEvents& events);

}  // namespace fsi_analytic
