#include "convergence/comparable.hpp"

#include <algorithm>
#include <cmath>
#include <regex>
#include <set>

#include "results/coverage.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

void require_same_window(const ErrorReport& run, const ErrorReport& first, double longest_step) {
  if (std::isnan(run.to + first.to)) return;
  const bool instants = first.from == first.to || run.from == run.to;
  const auto asked_alike = [&](const std::string& option) {
    return run.options.value(option, Json()) == first.options.value(option, Json());
  };
  // Runs with different steps may not be able to end at one time, though both were asked to.
  const bool options_known = run.has_all_options && first.has_all_options;
  const auto agree = [&](double a, double b, const std::string& option) {
    const bool may_differ = !instants && (!options_known || asked_alike(option));
    const double allowed = may_differ ? std::min(std::abs(a - b), longest_step) : 0;
    return same_time(std::min(a, b) + allowed, std::max(a, b),
                     longest_step > 0 ? longest_step : no_value);
  };
  if (agree(run.from, first.from, "--from") && agree(run.to, first.to, "--to")) return;
  refuse(
      "{} is measured from {} to {}, but {} from {} to {}; choose the same times with --from "
      "and --to, or --time",
      run.name, run.from, run.to, first.name, first.from, first.to);
}

void require_same_volumes(const ErrorReport& run, const ErrorReport& first) {
  for (const auto& [quantity, errors] : run.errors) {
    const auto other = first.errors.find(quantity);
    if (other == first.errors.end() || same_volume(errors.volume, other->second.volume)) continue;
    refuse(
        "{} covers {:.4g} in {}, but {:.4g} in {}; all runs must mesh the same part of the domain",
        traits(quantity).name, errors.volume, run.name, other->second.volume, first.name);
  }
}

/// In any order, and without the names of the run's own files.
std::set<std::string> field_choices(const Json& choices) {
  static const std::regex file_prefix(R"(([=,]-?)[^:,]*\.[A-Za-z]+:)");
  std::set<std::string> plain;
  for (const Json& choice : choices)
    plain.insert(std::regex_replace(choice.dump(), file_prefix, "$1"));
  return plain;
}

bool same_option(const std::string& option, const ErrorReport& a, const ErrorReport& b,
                 double start) {
  const Json of_a = a.options.value(option, Json());
  const Json of_b = b.options.value(option, Json());
  if (of_a == of_b || describes_files(option) || chooses_window(option)) return true;
  if (option == "--field") return field_choices(of_a) == field_choices(of_b);
  if (option != "--shift" && option != "--t0") return false;

  // A lag of one step is another time in each run.
  const double origin = option == "--t0" ? start : 0;
  const auto in_steps = [&](const Json& value, double dt) {
    return value.is_number() ? (value.get<double>() - origin) / dt : 0;
  };
  return same_time(in_steps(of_a, a.dt), in_steps(of_b, b.dt), 1);
}

void require_same_options(const ErrorReport& run, const ErrorReport& other, double start) {
  for (const auto& [option, value] : run.options.items()) {
    if (same_option(option, run, other, start)) continue;
    refuse("{} was measured with {}{}, but {} was not; measure all runs with the same options",
           run.name, option, value.is_boolean() ? "" : " " + value.dump(), other.name);
  }
}

}  // namespace

bool describes_files(const std::string& option) {
  static const std::set<std::string> options{"--dt",    "--scale",        "--fluid",
                                             "--solid", "--region-array", "--ignore-tags"};
  return options.contains(option);
}

bool chooses_window(const std::string& option) {
  return option == "--from" || option == "--to" || option == "--time";
}

void require_comparable(const std::vector<ErrorReport>& runs, const CaseOutline& outline) {
  if (runs.size() < 2)
    refuse("an order needs at least two runs; give one series, folder or JSON report for each");
  double longest_step = 0;
  for (const ErrorReport& run : runs) longest_step = std::fmax(longest_step, run.dt);
  for (const ErrorReport& run : runs) {
    if (run.errors.empty() || !(run.h > 0)) refuse("{} has no errors, or no positive h", run.name);
    require_same_window(run, runs[0], longest_step);
    require_same_volumes(run, runs[0]);
    for (const ErrorReport& other : runs) require_same_options(run, other, outline.start);
  }
}

}  // namespace fsi_analytic
