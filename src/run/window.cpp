#include "run/window.hpp"

#include <numeric>

#include <algorithm>
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Increasing times, compared with others as far as their digits allow.
struct Instants {
  /// For the first, the step after it; NaN if there is only one.
  [[nodiscard]] double step_before(std::size_t i) const {
    if (times.size() < 2) return std::nan("");
    return i == 0 ? times[1] - times[0] : times[i] - times[i - 1];
  }
  [[nodiscard]] bool is_at(std::size_t i, double time) const {
    return same_time(times[i], time, step_before(i));
  }
  [[nodiscard]] bool is_after(std::size_t i, double time) const {
    return times[i] > time && !is_at(i, time);
  }
  [[nodiscard]] bool is_before(std::size_t i, double time) const {
    return times[i] < time && !is_at(i, time);
  }
  [[nodiscard]] std::string describe() const {
    return fmt::format("it has {} from {} to {}", counted(times.size(), "instant"), times.front(),
                       times.back());
  }

  const std::vector<double>& times;
};

Window one_instant(const Instants& instants, const TimeOptions& options) {
  const std::vector<double>& times = instants.times;
  const double wanted = options.time.value_or(times[0]);
  const auto distance = [&](double time) { return std::abs(time - wanted); };
  const std::size_t i = std::ranges::min_element(times, {}, distance) - times.begin();
  if (!instants.is_at(i, wanted))
    refuse("it has no instant at {}, and the nearest is {}", wanted, times[i]);
  if (instants.is_before(i, options.from.value_or(times[i])) ||
      instants.is_after(i, options.to.value_or(times[i])))
    refuse("it has no instant between --from and --to: {}", instants.describe());
  Window window{times[i], times[i], instants.step_before(i),
                std::vector<double>(times.size(), std::nan(""))};
  window.weights[i] = 1;
  return window;
}

/// The time since the instant before. But a gap before the window, as when only the last cycle is
/// written, is no part of it.
double weight_of(const Instants& instants, std::size_t i, double from) {
  const double next_step = instants.step_before(std::min(i + 1, instants.times.size() - 1));
  const double within = std::max(instants.times[i] - from, next_step);
  const double step = instants.step_before(i);
  return step > within && !same_time(step, within, within) ? within : step;
}

}  // namespace

Window choose_window(const std::vector<double>& times, double case_start,
                     const TimeOptions& options) {
  if (options.time && (options.from || options.to))
    refuse("--time is for one instant, and --from and --to for several; give one kind");
  const Instants instants{times};
  if (options.time || times.size() == 1) return one_instant(instants, options);

  const std::size_t last = times.size() - 1;
  const double first_step = instants.step_before(0);
  const double last_step = instants.step_before(last);
  double start = times[0];
  if (instants.is_at(0, case_start + first_step)) start = case_start;
  if (instants.is_at(0, case_start + first_step / 2)) start -= first_step;  // A staggered field
  const double from = options.from.value_or(start);
  const bool oversteps =
      options.end && *options.end > from && instants.is_after(last, *options.end);
  const double to = options.to.value_or(oversteps ? *options.end : times[last]);
  if (instants.is_after(0, from + first_step) || !instants.is_after(last, to - last_step))
    refuse("it does not cover the window from {} to {}: {}", from, to, instants.describe());

  Window window{from, to, 0, std::vector<double>(times.size(), std::nan(""))};
  if (!options.from) window.weights[0] = 0;  // Listed, and checked for NaN.
  std::vector<double> steps;
  for (std::size_t i = 0; i <= last; ++i) {
    if (!instants.is_after(i, from) || instants.is_after(i, to)) continue;
    window.weights[i] = weight_of(instants, i, from);
    steps.push_back(window.weights[i]);
    window.to = times[i];
  }
  if (steps.empty())
    refuse("it has no instant after {} and up to {}: {}", from, to, instants.describe());
  const double covered = std::accumulate(steps.begin(), steps.end(), 0.0);
  if (!same_time(window.to, from + covered, last_step)) window.from = window.to - covered;
  // A solver that writes every few steps often adds its last one, and that is no sign of a gap.
  if (const double before = steps.end()[-std::min<std::ptrdiff_t>(2, std::ssize(steps))];
      steps.back() < before && !same_time(steps.back(), before, before))
    steps.pop_back();
  const double mean =
      std::accumulate(steps.begin(), steps.end(), 0.0) / static_cast<double>(steps.size());
  std::ranges::sort(steps);
  window.shortest = steps.front();
  window.longest = steps.back();
  window.spacing = window.is_uneven() ? steps[(steps.size() - 1) / 2] : mean;
  return window;
}

}  // namespace fsi_analytic
