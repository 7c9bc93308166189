#include "case/times.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

constexpr int max_steps = 1'000'000;
constexpr int default_steps = 32;

std::vector<double> listed_times(const JsonItem& section) {
  const JsonItem values = section["values"];
  if (section.keys().size() > 1)
    refuse(
        "time.values stands beside other keys of time; give the values alone, or start, end and "
        "steps");
  std::vector<double> times;
  for (const JsonItem& item : values.list(max_steps + 1)) {
    if (!times.empty() && item.number() <= times.back()) {
      item.reject(fmt::format("the times must increase, and the one before is {}", times.back()));
    }
    times.push_back(item.number());
  }
  if (times.empty()) values.reject("give at least one time");
  return times;
}

int steps_of_size(const JsonItem& step, double span) {
  const double count = span / step.number();
  if (!(count < max_steps + 0.5))
    step.reject(fmt::format("that makes {:.3g} steps, and the limit is {}", count, max_steps));
  const double whole = std::max(1.0, std::round(count));
  if (std::abs(count - whole) > 1e-6) {
    step.reject(
        fmt::format("it does not divide the interval of {} from time.start to time.end; use {}, or "
                    "give time.steps or another time.end",
                    span, span / whole));
  }
  return static_cast<int>(whole);
}

std::vector<double> regular_times(const JsonItem& section, double period) {
  const auto step = section.find("step");
  const auto given_steps = section.find("steps");
  if (step && !(step->number() > 0)) step->reject("it must be positive");
  int steps = given_steps ? given_steps->integer(1, max_steps) : default_steps;
  const double start = section.number_or("start", 0);
  const double end =
      section.number_or("end", start + (step && given_steps ? steps * step->number() : period));
  if (!(end > start) || !std::isfinite(end - start)) {
    refuse(
        "time.end is {}; it must be later than time.start ({}). For one instant, use time.values",
        end, start);
  }
  if (step) {
    const int implied = steps_of_size(*step, end - start);
    if (given_steps && implied != steps)
      step->reject(fmt::format("that makes {} steps, but time.steps is {}; keep one of the two",
                               implied, steps));
    steps = implied;
  }
  auto times = evenly_spaced(start, end, steps);
  if (std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) {
    refuse("time.steps is {}; the steps from {} to {} are too small to tell apart", steps, start,
           end);
  }
  return times;
}

}  // namespace

std::vector<double> evenly_spaced(double start, double end, std::size_t steps) {
  std::vector<double> times(steps + 1, end);
  const long double span = static_cast<long double>(end) - start;
  for (std::size_t i = 0; i < steps; ++i) times[i] = static_cast<double>(start + span * i / steps);
  return times;
}

std::vector<double> read_times(const std::optional<JsonItem>& section, double period) {
  if (!section) return evenly_spaced(0, period, default_steps);
  section->allow_only({"start", "end", "steps", "step", "values"});
  return section->find("values") ? listed_times(*section) : regular_times(*section, period);
}

Json write_times(const std::vector<double>& times) {
  if (times.size() > 1 && times == evenly_spaced(times.front(), times.back(), times.size() - 1)) {
    return {{"start", times.front()}, {"end", times.back()}, {"steps", times.size() - 1}};
  }
  return {{"values", times}};
}

}  // namespace fsi_analytic
