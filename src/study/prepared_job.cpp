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

}  // namespace

std::string job_script(const ShellJob& job, const std::string& identity) {
  std::string script = fmt::format("#!/bin/sh\ncd {} || exit\n",
                                   shell_word(absolute(job.folder).lexically_normal().string()));
  for (const auto& [variable, value] : job.environment)
    script += fmt::format("export {}={}\n", variable, shell_word(value));
  // The command gets a shell of its own, so that its own exec or trap cannot stop the record.
  return script +
         fmt::format(
             "# study judges this level only if these lines record that it has ended well.\n"
             "record=$PWD/{0}\necho {1} started >\"$record\"\ntrap 'echo {1} $? >\"$record\"' "
             "EXIT\n/bin/sh -c {2}\n",
             job_record_name, token_of(identity), shell_word(job.command));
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
