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

/// Runs each job in a process group of its own, `side_by_side` at a time. A job that passes the
/// timeout, in seconds, is ended with all that it started. So are all jobs if we are interrupted or
/// terminated, and we then die of that signal.
void run_jobs(const std::vector<ShellJob>& jobs, std::size_t side_by_side,
              std::optional<double> timeout, const JobEvents& events);

}  // namespace fsi_analytic
