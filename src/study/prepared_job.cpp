#include "study/prepared_job.hpp"

#include "formats/checksum.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The file holds one line: the checksum of the identity, and then "started" or the exit status.
constexpr std::string_view job_record_name = ".fsi-analytic-job";

std::string token_of(const std::string& identity) {
  return fmt::format("{:08x}", checksum(identity, 0));
}

/// A POSIX shell cannot wait for whichever job ends first, so this looks at each in turn. `timeout
/// 0` sets no limit, but hands a signal on to all that its command has started.
std::string lines_to_run(const JobGroup& jobs) {
  if (jobs.size() == 1) return fmt::format("/bin/sh -c {}\n", shell_word(jobs[0].command));
  std::string lines = "trap 'kill \"$@\" 2>/dev/null; wait; exit 143' HUP INT TERM\nset --\n";
  for (const ShellJob& job : jobs)
    lines += fmt::format("timeout -k 3 0 /bin/sh -c {} >{} 2>&1 &\nset -- \"$@\" $!\n",
                         shell_word(job.command), shell_word(job.log.filename().string()));
  return lines + R"(# If one command fails, the others are ended.
while [ $# -gt 0 ]; do
  if kill -0 "$1" 2>/dev/null; then
    set -- "$@" "$1"
    sleep 0.2
  else
    wait "$1" || { status=$?; shift; kill "$@" 2>/dev/null; wait; exit $status; }
  fi
  shift
done
)";
}

}  // namespace

std::string job_script(const JobGroup& jobs, const std::string& identity) {
  const ShellJob& job = jobs[0];  // All have the same folder and variables.
  std::string script = fmt::format("#!/bin/sh\ncd {} || exit\n",
                                   shell_word(absolute(job.folder).lexically_normal().string()));
  for (const auto& [variable, value] : job.environment)
    script += fmt::format("export {}={}\n", variable, shell_word(value));
  // The command gets a shell of its own, so that its own exec or trap cannot stop the record.
  return script +
         fmt::format(
             "# study judges this level only if these lines record that it has ended well.\n"
             "record=$PWD/{0}\necho {1} started >\"$record\"\ntrap 'echo {1} $? >\"$record\"' "
             "EXIT\n{2}",
             job_record_name, token_of(identity), lines_to_run(jobs));
}

JobRecord read_job_record(const std::filesystem::path& folder, const std::string& identity) {
  if (!exists(folder / job_record_name)) return {};
  const std::vector<std::string> words = split(trim(read_bytes(folder / job_record_name)), ' ');
  if (words.size() != 2 || words[1] == "started") return {true, "has not finished"};
  if (words[0] != token_of(identity)) return {true, "was prepared for another command or case"};
  return {true, words[1] == "0" ? "" : "exited with status " + words[1]};
}

void remove_job_record(const std::filesystem::path& folder) { remove(folder / job_record_name); }

}  // namespace fsi_analytic
