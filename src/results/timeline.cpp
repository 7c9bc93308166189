#include "results/timeline.hpp"

#include <algorithm>

#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// A member's value in every step, or no value at all if one step lacks it.
std::vector<double> of_all_steps(const FileSeries& series,
                                 std::optional<double> StoredStep::*member) {
  std::vector<double> values;
  for (const StoredStep& step : series.steps) {
    if (!(step.*member)) return {};
    values.push_back(*(step.*member));
  }
  return values;
}

bool is_whole(double value) { return value == std::round(value); }

bool is_multiple(double span, double dt) {
  constexpr double typed_digits = 1e-3;  // A user may type 0.0333 for a thirtieth.
  return std::abs(span - std::round(span / dt) * dt) <= typed_digits * span;
}

/// The instant start + n dt that is nearest to a time.
double nearest_step(double time, double start, double dt) {
  return start + std::round((time - start) / dt) * dt;
}

/// All that a series and the options tell about its times, before any rule is chosen.
struct TimeClues {
  TimeClues(const FileSeries& series, std::optional<double> first_stated,
            const std::vector<double>& case_instants, const TimeOptions& given)
      : options(given),
        case_times(case_instants),
        count(series.steps.size()),
        listed(of_all_steps(series, &StoredStep::time)),
        named(series.named_times),
        numbers(series.named_numbers),
        first(listed.empty() ? first_stated : listed.front()),
        last(listed.empty() ? first_stated : listed.back()) {
    if (listed.empty() && first && count > 1 && !options.t0)
      last = read_result(series.steps.back()).time;
    // Some solvers write the step's number where an index wants its time.
    has_own_numbers = !numbers.empty();
    if (numbers.empty() && std::ranges::all_of(listed, is_whole) &&
        (listed.size() < 2 || first != last))
      numbers = listed;
    if (numbers.empty()) numbers = of_all_steps(series, &StoredStep::counter);
    if (options.dt) round_names_to_steps(series.time_resolution);
  }

  /// Takes each time in a name as the multiple of dt that rounds to it. If one is no such multiple,
  /// the names do not hold times.
  void round_names_to_steps(double resolution) {
    const double dt = *options.dt;
    for (double& time : named) {
      const double step = nearest_step(time, case_times.front(), dt);
      const bool rounds_to_name = resolution <= dt && std::abs(step - time) <= 0.501 * resolution;
      if (!rounds_to_name && !same_time(step, time, 0)) return named.clear();
      time = step;
    }
  }

  /// Whether the stated times only repeat the files' numbers, and cannot be times of this run.
  [[nodiscard]] bool states_step_numbers() const {
    if (!options.dt || !has_own_numbers || first != numbers.front() || last != numbers.back())
      return false;
    return *last > case_times.back() || !is_multiple(1, *options.dt);
  }

  /// Whether the stated times are meant. Writers that know no time put 0 in every file.
  [[nodiscard]] bool files_state_times() const {
    if (!first || !last || states_step_numbers()) return false;
    if (*first != 0 || *last != 0) return true;
    return count == 1 && options.time.value_or(0) == 0 &&
           !(options.dt && (has_own_numbers || !named.empty()));
  }

  /// A lone name's decimals could as well be a cell size, so --dt must vouch for them.
  [[nodiscard]] bool names_hold_times() const {
    return !named.empty() && (count > 1 || (options.dt && !options.time));
  }

  [[nodiscard]] bool counts_steps() const {
    return options.dt && !numbers.empty() && (count > 1 || !options.time);
  }

  [[nodiscard]] bool is_lone_instant() const {
    return count == 1 && (options.time || case_times.size() == 1);
  }

  const TimeOptions& options;
  const std::vector<double>& case_times;
  std::size_t count;
  std::vector<double> listed;   ///< The stated times, if all are known without reading a step.
  std::vector<double> named;    ///< The times in the names.
  std::vector<double> numbers;  ///< The steps' numbers.
  std::optional<double> first;  ///< The stated times of the first and the last step.
  std::optional<double> last;
  bool has_own_numbers = false;  ///< The numbers stand in the names.
};

TimeSource choose_source(const TimeClues& clues, const FileSeries& series) {
  if (clues.options.t0) return TimeSource::steps_from_t0;
  if (clues.files_state_times()) return TimeSource::files;
  if (clues.names_hold_times()) return TimeSource::file_names;
  if (clues.counts_steps()) return TimeSource::steps;
  if (clues.is_lone_instant()) return TimeSource::only_instant;

  if (clues.count == 1) refuse("{}: the file states no time; give --time", series.name);
  if (!clues.options.dt)
    refuse(
        "{}: its steps state no times; give --dt (and --t0), which put step number n at t0 + n dt",
        series.name);
  refuse(
      "{}: the files state no times, and those in their names are no multiples of --dt {}; leave "
      "it out, or correct it",
      series.name, *clues.options.dt);
}

void check_stated_times(const TimeClues& clues, const FileSeries& series, Warnings& warnings) {
  const TimeOptions& options = clues.options;
  const auto intervals = static_cast<double>(clues.count - 1);
  if (options.dt && clues.has_own_numbers && *clues.last > *clues.first) {
    // A solver that writes every few steps numbers its files by its steps, or one by one.
    const double span = *clues.last - *clues.first;
    const double per_number = span / (clues.numbers.back() - clues.numbers.front());
    if (!is_multiple(per_number, *options.dt) && !is_multiple(span / intervals, *options.dt))
      refuse(
          "the files {} state times {:.6g} apart, which --dt {} does not divide; add --t0 if their "
          "times are wrong",
          series.name, span / intervals, *options.dt);
  }
  const double case_end = clues.case_times.back();
  const bool all_whole = clues.listed.empty() ? is_whole(*clues.first) && is_whole(*clues.last) &&
                                                    *clues.last - *clues.first >= intervals
                                              : std::ranges::all_of(clues.listed, is_whole);
  if (all_whole && clues.count > 1 && *clues.last > case_end + 1) {
    warnings.push_back(fmt::format(
        "the times in {} are whole numbers; if they count steps, give --dt and --t0", series.name));
  }
}

}  // namespace

Timeline::Timeline(const FileSeries& series, std::optional<double> first_stated,
                   std::vector<double> case_times, const TimeOptions& options, Warnings& warnings)
    : name_(series.name), case_times_(std::move(case_times)), options_(options) {
  if (options.dt && !(*options.dt > 0)) refuse("--dt is {}; it must be positive", *options.dt);
  if (options.t0 && !options.dt) refuse("--t0 needs --dt: file number n is at t0 + n dt");
  const TimeClues clues(series, first_stated, case_times_, options);
  source_ = choose_source(clues, series);
  switch (source_) {
    case TimeSource::steps_from_t0:
    case TimeSource::steps:
      if (clues.numbers.empty())
        refuse("--t0 is for numbered files, or an index of step numbers; {} is neither", name_);
      for (const double number : clues.numbers)
        times_.push_back(*counted_from() + number * *options.dt);
      break;
    case TimeSource::files:
      check_stated_times(clues, series, warnings);
      for (const double time : clues.listed) times_.push_back(restored(time));
      break;
    case TimeSource::file_names:
      for (const double time : clues.named) times_.push_back(restored(time));
      break;
    case TimeSource::only_instant: times_ = {options.time.value_or(case_times_.front())};
  }
}

double Timeline::restored(double time) const {
  const auto cut = [](double value, int digits) {
    return parse_number(fmt::format("{:.{}g}", value, digits));
  };
  constexpr int fewest_digits = 6;  // C's %g
  constexpr int most_digits = 8;    // Float32
  if (cut(time, most_digits) != time) return time;
  const double tolerance = 5e-6 * std::abs(time);  // Half a unit of the sixth digit
  const auto [first, last] = std::ranges::equal_range(
      case_times_, time, [&](double a, double b) { return a < b - tolerance; });
  for (int digits = fewest_digits; last - first == 1 && digits <= most_digits; ++digits) {
    if (cut(*first, digits) == time) return *first;
  }
  if (!options_.dt) return time;
  // A multiple of --dt is taken only if it rounds to the time. Otherwise it is --dt that was cut.
  const double step = nearest_step(time, case_times_.front(), *options_.dt);
  for (int digits = 3; digits <= most_digits && same_time(step, time, *options_.dt); ++digits) {
    if (cut(step, digits) == time) return step;
  }
  return time;
}

double Timeline::time_of(std::size_t step, std::optional<double> stated, Warnings& warnings) const {
  if (times_.empty()) {
    if (!stated)
      refuse("the file states no time, though others of {} do; give --dt and --t0", name_);
    if (!std::isfinite(*stated)) refuse("its time is {}", *stated);
    return restored(*stated);
  }
  if (stated.value_or(0) != 0 &&
      !same_time(*stated, times_[step], options_.dt.value_or(std::nan("")))) {
    warnings.push_back(
        fmt::format("the files of {} state other times than {}; their own are ignored", name_,
                    source_ == TimeSource::files ? "it lists" : "--dt and --t0 give them"));
  }
  return times_[step];
}

std::optional<double> Timeline::counted_from() const {
  if (source_ != TimeSource::steps && source_ != TimeSource::steps_from_t0) return std::nullopt;
  return options_.time_of_step_zero(case_times_.front(), *options_.dt);
}

std::string Timeline::describe() const {
  switch (source_) {
    case TimeSource::files: return "as the files state them";
    case TimeSource::file_names: return "from the files' names";
    case TimeSource::only_instant: return options_.time ? "from --time" : "the case's only instant";
    default: return fmt::format("step number n is at {} + n * {}", *counted_from(), *options_.dt);
  }
}

}  // namespace fsi_analytic
