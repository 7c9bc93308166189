#include "formats/restarts.hpp"

#include <functional>

namespace fsi_analytic {
namespace {

/// Whether a list whose times go back at some places is one run in no order.
bool is_one_run_in_no_order(std::vector<ListedTime> entries, std::size_t places) {
  std::ranges::sort(entries, {}, &ListedTime::time);
  const auto for_all_neighbours = [&](const auto& holds) {
    return std::ranges::adjacent_find(entries, std::not_fn(holds)) == entries.end();
  };
  const double step = entries[1].time - entries[0].time;
  const auto differ = [](const auto& a, const auto& b) { return !same_time(a.time, b.time, 0); };
  const auto are_a_step_apart = [&](const auto& a, const auto& b) {
    return same_time(a.time + step, b.time, step);
  };
  const auto are_numbered_in_order = [](const auto& a, const auto& b) {
    return std::pair(a.label.size(), a.label) < std::pair(b.label.size(), b.label);
  };
  const bool is_shuffled = places > 2 && 4 * places > entries.size();
  // One run does not come back to a time, and a restart with new times breaks the even spacing.
  return for_all_neighbours(differ) && (for_all_neighbours(are_a_step_apart) ||
                                        for_all_neighbours(are_numbered_in_order) || is_shuffled);
}

}  // namespace

std::vector<std::size_t> steps_that_count(const std::vector<double>& times,
                                          std::vector<std::size_t>& restarts) {
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (i > 0 && is_abandoned(times[i - 1], times[i])) restarts.push_back(i);
    while (!kept.empty() && is_abandoned(times[kept.back()], times[i])) kept.pop_back();
    kept.push_back(i);
  }
  return kept;
}

std::string restart_warning(const std::string& file, double time) {
  return fmt::format("{} goes back to t = {}; that is taken as a restart, whose steps count", file,
                     time);
}

std::set<double> abandoned_times(std::vector<ListedTime> entries, const std::string& file,
                                 Warnings& warnings) {
  if (std::ranges::is_sorted(entries, {}, &ListedTime::time)) return {};
  entries.erase(std::ranges::unique(entries, {}, &ListedTime::time).begin(), entries.end());
  std::vector<double> times(entries.size());
  std::ranges::transform(entries, times.begin(), &ListedTime::time);
  std::vector<std::size_t> restarts;
  const std::vector<std::size_t> kept = steps_that_count(times, restarts);
  if (is_one_run_in_no_order(std::move(entries), restarts.size())) return {};
  std::set<double> abandoned(times.begin(), times.end());
  for (const std::size_t i : kept) abandoned.erase(times[i]);
  if (abandoned.empty()) return {};
  for (const std::size_t i : restarts) add_to(warnings, {restart_warning(file, times[i])});
  return abandoned;
}

}  // namespace fsi_analytic
