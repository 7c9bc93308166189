#include "solver/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The rest of the first line that starts with `key`; empty if there is none.
std::string text_after(const std::filesystem::path& file, std::string_view key) {
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    if (line.starts_with(key)) return std::string(trim(line.substr(key.size())));
  }
  return "";
}

std::optional<double> number_after(const std::filesystem::path& file, std::string_view key) {
  const std::string text = text_after(file, key);
  return parse_number(text.substr(0, text.find(' ')));
}

/// Containers and batch systems set their limit on the process's group, or on one above it.
double room_in_control_groups() {
  double room = unlimited;
  for (std::filesystem::path group = text_after("/proc/self/cgroup", "0::/");;
       group = group.parent_path()) {
    const auto folder = "/sys/fs/cgroup" / group;
    room = std::min(room, number_after(folder / "memory.max", "").value_or(unlimited) -
                              number_after(folder / "memory.stat", "anon ").value_or(0));
    if (!group.has_relative_path()) return room;
  }
}

double room_in_address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return unlimited;
  return static_cast<double>(limit.rlim_cur) -
         1024 * number_after("/proc/self/status", "VmSize:").value_or(0);
}

}  // namespace

double available_memory() {
  return std::min({1024 * number_after("/proc/meminfo", "MemAvailable:").value_or(unlimited),
                   room_in_control_groups(), room_in_address_space()});
}

}  // namespace fsi_analytic
