#include "formats/restarts.hpp"

namespace fsi_analytic {
namespace {

/// Whether a list of times that goes back is one run in no order. As restarts, `kept` would count.
bool is_one_run_in_no_order(const std::vector<double>& times, std::size_t kept) {
  std::vector<double> sorted = times;
  std::ranges::sort(sorted);
  // One run does not come back to a time.
  if (std::ranges::adjacent_find(sorted, [](double a, double b) { return same_time(a, b, 0); }) !=
      sorted.end())
    return false;
  // Restarts with new times break the even spacing. They also tend to end last and to keep most
  // steps, which neither a shuffled list does, nor one that is sorted by name (1, 10, 2, ...).
  const double step = sorted[1] - sorted[0];
  const auto is_uneven = [&](double a, double b) { return !same_time(a + step, b, step); };
  return std::ranges::adjacent_find(sorted, is_uneven) == sorted.end() ||
         times.back() != sorted.back() || 2 * kept < times.size();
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

std::set<double> abandoned_times(std::vector<double> times, const std::string& file,
                                 Warnings& warnings) {
  if (std::ranges::is_sorted(times)) return {};
  times.erase(std::unique(times.begin(), times.end()), times.end());
  std::vector<std::size_t> restarts;
  const std::vector<std::size_t> kept = steps_that_count(times, restarts);
  if (is_one_run_in_no_order(times, kept.size())) return {};
  std::set<double> abandoned(times.begin(), times.end());
  for (const std::size_t i : kept) abandoned.erase(times[i]);
  if (abandoned.empty()) return {};
  for (const std::size_t i : restarts) add_to(warnings, {restart_warning(file, times[i])});
  return abandoned;
}

}  // namespace fsi_analytic
