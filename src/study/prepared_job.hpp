// The script run.sh, with which a user runs a prepared level, and what it records of its job.
#pragma once

#include "study/processes.hpp"

namespace fsi_analytic {

/// Returns a script that runs the jobs side by side, and records their start and their exit status
/// in their folder. `identity` is a text that stands for the commands and their inputs.
std::string job_script(const JobGroup& jobs, const std::string& identity);

/// What such a script has recorded.
struct JobRecord {
  bool has_started = false;
  std::string failure;  ///< Such as "exited with status 3". It is empty after a success.
};
JobRecord read_job_record(const std::filesystem::path& folder, const std::string& identity);
void remove_job_record(const std::filesystem::path& folder);

}  // namespace fsi_analytic
