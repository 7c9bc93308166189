#include "measure/step_times.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// A time that is one of the case's, cut to a few digits, stands for that one.
double restore_digits(double time, const std::vector<double>& known) {
  if (parse_number(fmt::format("{:.8g}", time)) != time) return time;
  const double tolerance = 5e-6 * std::abs(time);
  const auto [first, last] =
      std::ranges::equal_range(known, time, [&](double a, double b) { return a < b - tolerance; });
  for (int digits = 6; last - first == 1 && digits <= 8; ++digits) {
    if (parse_number(fmt::format("{:.{}g}", *first, digits)) == time) return *first;
  }
  return time;
}

/// How many of the solver's steps lie between one file number and the next, by the times that the
/// files state. None if they state no times, or only zeros or their own numbers.
std::optional<double> steps_per_number(const Series& series, double dt) {
  const Step& first = series.steps.front();
  const Step& last = series.steps.back();
  if (first.number == last.number) return std::nullopt;
  const auto from = read_result(first).time;
  const auto to = from ? read_result(last).time : std::nullopt;
  const double numbers = *last.number - *first.number;
  if (!to || *to == *from || *to - *from == numbers) return std::nullopt;
  return (*to - *from) / numbers / dt;
}

bool is_whole(double value) { return std::abs(value - std::round(value)) <= 1e-3 * value; }

/// Some solvers write the step's number where an index wants its time. As true times, whole numbers
/// would hardly resolve a short period.
void number_by_index(Series& series, const Case& description, const ErrorOptions& options,
                     Warnings& warnings) {
  const bool whole = std::ranges::all_of(series.steps, [](const Step& step) {
    return step.time && *step.time == std::round(*step.time);
  });
  if (options.t0) {
    if (!whole)
      refuse("--t0 is for numbered files, or an index of step numbers; {} is neither", series.name);
    for (Step& step : series.steps) step.number = step.time;
  } else if (whole && series.steps.size() > 2 &&
             description.parameters.pressure_gradient.period < 4) {
    warnings.push_back(fmt::format(
        "the times in {} are whole numbers; if they count steps, give --dt and --t0", series.name));
  }
}

}  // namespace

Dataset read_result(const Step& step) {
  try {
    return read_step(step);
  } catch (const NotFinite& error) {
    throw FailedCheck(error.what());
  }
}

void assign_times(Series& series, const Case& description, const ErrorOptions& options,
                  Warnings& warnings) {
  if (options.dt && !(*options.dt > 0)) refuse("--dt is {}; it must be positive", *options.dt);
  if (options.t0 && !options.dt) refuse("--t0 needs --dt: file number n is at t0 + n dt");
  if (!series.steps[0].number) number_by_index(series, description, options, warnings);
  // A solver that writes every few steps may number its files one by one.
  const double stride =
      options.dt && !options.t0 ? steps_per_number(series, *options.dt).value_or(1) : 1;
  if (!is_whole(stride)) {
    refuse(
        "the files {} state times {:.6g} apart, which --dt {} does not divide; add --t0 if their "
        "times are wrong",
        series.name, stride * *options.dt, *options.dt);
  }
  for (Step& step : series.steps) {
    if (step.time) step.time = restore_digits(*step.time, description.times);
    if (step.number && options.dt && stride < 1.5)
      step.time = options.t0.value_or(description.times.front()) + *step.number * *options.dt;
  }
}

double time_of(const Series& series, const Step& step, const Dataset& dataset,
               const Case& description, const ErrorOptions& options, Warnings& warnings) {
  if (step.time) {
    const double slack = 0.01 * options.dt.value_or(0) + 1e-5 * std::abs(*step.time);
    if (dataset.time.value_or(0) != 0 && std::abs(*dataset.time - *step.time) > slack) {
      warnings.push_back(
          fmt::format("the files of {} state other times than {}; their own are ignored",
                      series.name, step.number ? "--dt and --t0 give them" : "it lists"));
    }
    return *step.time;
  }
  if (dataset.time && !std::isfinite(*dataset.time))
    refuse("{}: its time is {}", step.label(), *dataset.time);
  if (dataset.time) return restore_digits(*dataset.time, description.times);
  const bool alone = series.steps.size() == 1;
  if (alone && options.time) return *options.time;
  if (alone && description.times.size() == 1) return description.times[0];
  refuse("{}: the file states no time; {}", step.label(),
         alone ? "give --time" : "give --dt (and --t0), which put file number n at t0 + n dt");
}

}  // namespace fsi_analytic
