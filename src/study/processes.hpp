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

struct JobEnd {
  std::string failure;  ///< Such as "exited with status 3"; empty after success
  double seconds;
};

struct JobEvents {
  /// Before a job starts. It is passed over if this returns false.
  std::function<bool(std::size_t)> starting;
  std::function<void(std::size_t, const JobEnd&)> ended;
};

/// Runs the jobs, `side_by_side` at a time. When `ended` is called, no process of that job is left:
/// those that the command left in the background are ended too.
///
/// A job is ended early if it passes the timeout, in seconds, or asks for input at the terminal.
/// All jobs are ended if we are interrupted, terminated or killed, and we then die of that signal.
void run_jobs(const std::vector<ShellJob>& jobs, std::size_t side_by_side,
              std::optional<double> timeout, const JobEvents& events);

}  // namespace fsi_analytic
