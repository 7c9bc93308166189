#include "study/descendants.hpp"

#include <unistd.h>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

struct ProcessStatus {
  pid_t id;
  bool is_stopped_at_terminal;
};

/// Every process, under the id of its parent. The fields have the numbers that proc(5) gives them.
std::multimap<pid_t, ProcessStatus> processes_by_parent() {
  std::multimap<pid_t, ProcessStatus> processes;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; !error && entry != end;
       entry.increment(error)) {
    const std::optional<double> id = parse_number(entry->path().filename().string());
    std::string line;
    if (!id || !std::getline(std::ifstream(entry->path() / "stat"), line, '\0')) continue;
    // Field 2 is the program's name in parentheses, which may hold any character.
    const std::vector<std::string> fields = split(trim(line.substr(line.rfind(')') + 1)), ' ');
    const auto field = [&](std::size_t number) {
      return number - 3 < fields.size() ? parse_number(fields[number - 3]).value_or(0) : 0;
    };
    const double stop_signal = line.find(") T ") == line.rfind(')') ? field(52) : 0;
    processes.emplace(
        static_cast<pid_t>(field(4)),
        ProcessStatus{static_cast<pid_t>(*id), stop_signal == SIGTTIN || stop_signal == SIGTTOU});
  }
  return processes;
}

}  // namespace

void adopt_orphans() {
#ifdef __linux__
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  prctl(PR_SET_NAME, "fsi-supervisor");  // So `killall fsi-analytic` leaves us to end the job.
#endif
}

std::vector<pid_t> child_processes() {
  std::vector<pid_t> children;
  for (const auto& [parent, process] : processes_by_parent()) {
    if (parent == getpid()) children.push_back(process.id);
  }
  return children;
}

bool has_descendant_stopped_at_terminal() {
  auto unvisited = processes_by_parent();
  std::vector<pid_t> family{getpid()};
  for (std::size_t i = 0; i < family.size(); ++i) {
    while (const auto child = unvisited.extract(family[i])) {
      if (child.mapped().is_stopped_at_terminal) return true;
      family.push_back(child.mapped().id);
    }
  }
  return false;
}

}  // namespace fsi_analytic
