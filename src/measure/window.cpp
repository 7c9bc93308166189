#include "measure/window.hpp"

#include <numeric>

#include "support/text.hpp"

namespace fsi_analytic {

Window choose_window(const std::vector<double>& times, double case_start,
                     const ErrorOptions& options) {
  const double none = std::nan("");
  const std::size_t count = times.size();
  const auto step_before = [&](std::size_t i) {
    return count < 2 ? none
                     : times[std::max<std::size_t>(i, 1)] - times[std::max<std::size_t>(i, 1) - 1];
  };
  // Times may be sums of steps, or have six digits.
  const auto slack = [&](std::size_t i) {
    const double digits = 1e-5 * std::abs(times[i]) + 1e-300;
    return count < 2 ? digits : std::clamp(digits, 0.01 * step_before(i), 0.25 * step_before(i));
  };
  const std::string span = fmt::format("it has {} from {} to {}", counted(count, "instant"),
                                       times.front(), times.back());
  if (options.time && (options.from || options.to))
    refuse("--time is for one instant, and --from and --to for several; give one kind");
  Window window{0, 0, none, std::vector<double>(count, none)};
  if (options.time || count == 1) {
    const double wanted = options.time.value_or(times[0]);
    const std::size_t i =
        std::ranges::min_element(times, {}, [&](double time) { return std::abs(time - wanted); }) -
        times.begin();
    if (std::abs(times[i] - wanted) > slack(i))
      refuse("it has no instant at {}, and the nearest is {}", wanted, times[i]);
    if (times[i] < options.from.value_or(times[i]) - slack(i) ||
        times[i] > options.to.value_or(times[i]) + slack(i))
      refuse("it has no instant between --from and --to: {}", span);
    window.weights[i] = 1;
    return {times[i], times[i], step_before(i), window.weights};
  }
  const double earliest = times[0] - step_before(0);
  window.from =
      options.from.value_or(std::abs(earliest - case_start) <= slack(0) ? case_start : times[0]);
  const double to = options.to.value_or(times.back());
  if (window.from < earliest - slack(0) ||
      to > times.back() + step_before(count - 1) - slack(count - 1)) {
    refuse("it does not cover the window from {} to {}: {}", window.from, to, span);
  }
  if (!options.from) window.weights[0] = 0;  // Listed, and checked for NaN.
  std::vector<double> steps;
  for (std::size_t i = 0; i < count; ++i) {
    if (times[i] <= window.from + slack(i) || times[i] > to + slack(i)) continue;
    // A gap before the window, as when only the last cycle is written, is no part of it.
    const double within = std::max(times[i] - window.from, step_before(std::min(i + 1, count - 1)));
    steps.push_back(window.weights[i] = step_before(i) > 1.01 * within ? within : step_before(i));
    window.to = times[i];
  }
  if (steps.empty()) refuse("it has no instant after {} and up to {}: {}", window.from, to, span);
  const double covered = std::accumulate(steps.begin(), steps.end(), 0.0);
  if (std::abs(window.to - covered - window.from) > slack(count - 1))
    window.from = window.to - covered;
  std::ranges::sort(steps);
  std::tie(window.shortest, window.longest) = std::pair(steps.front(), steps.back());
  window.spacing = window.is_uneven() ? steps[(steps.size() - 1) / 2]
                                      : covered / static_cast<double>(steps.size());
  return window;
}

}  // namespace fsi_analytic
