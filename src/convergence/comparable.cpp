#include "convergence/comparable.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "fsi_analytic/case.hpp"
#include "norms/error_json.hpp"
#include "run/coverage.hpp"
#include "support/regex.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

void require_same_window(const ErrorReport& run, const ErrorReport& first, double longest_step) {
  if (std::isnan(run.to + first.to)) return;
  const bool instants = first.from == first.to || run.from == run.to;
  // Runs with different steps may not be able to end at one time, though both were asked to.
  const bool options_known = run.has_all_options && first.has_all_options;
  const auto agree = [&](double a, double b, std::optional<double> TimeOptions::*end) {
    const bool asked_alike = run.options.times.*end == first.options.times.*end;
    const bool may_differ = !instants && (!options_known || asked_alike);
    const double allowed = may_differ ? std::min(std::abs(a - b), longest_step) : 0;
    return same_time(std::min(a, b) + allowed, std::max(a, b),
                     longest_step > 0 ? longest_step : no_value);
  };
  if (agree(run.from, first.from, &TimeOptions::from) && agree(run.to, first.to, &TimeOptions::to))
    return;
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

/// The values of --field in any order, and without the names of the run's own files.
std::set<std::string> field_choices(const std::vector<std::string>& choices) {
  static const Regex file_prefix(R"(([=,]-?)[^:,]*\.[A-Za-z]+:)");
  std::set<std::string> plain;
  for (const std::string& choice : choices) plain.insert(file_prefix.replace(choice, "$1"));
  return plain;
}

/// The options that change what is measured. The others only say how one run's files are to be
/// read, or choose the window, which is compared by its ends.
Json measuring_options(ErrorOptions options) {
  options.domain = {};
  options.times = {.t0 = options.times.t0};
  return to_json(options);
}

void require_same_options(const ErrorReport& run, const ErrorReport& other, double start) {
  // A lag of one step is another time in each run, so offsets are compared in steps.
  const auto same_steps = [&](double own, double others) {
    return same_time(own / run.dt, others / other.dt, 1);
  };
  const auto same_shift = [&](TimeOffset own, TimeOffset others) {
    return same_steps(own.with_step(run.dt), others.with_step(other.dt));
  };
  std::map<std::string, bool> is_equivalent{
      {"--field", field_choices(run.options.fields) == field_choices(other.options.fields)},
      {"--shift", same_shift(run.options.shift, other.options.shift)},
      {"--t0", same_steps(run.options.times.time_of_step_zero(start, run.dt) - start,
                          other.options.times.time_of_step_zero(start, other.dt) - start)}};
  for (const Quantity quantity : std::span(all_quantities()).first(measured_quantities))
    is_equivalent["--shift " + traits(quantity).name] =
        same_shift(run.options.shift_of(quantity), other.options.shift_of(quantity));
  const Json own = measuring_options(run.options);
  const Json others = measuring_options(other.options);
  for (const auto& [option, value] : own.items()) {
    if (value == others.value(option, Json()) ||
        (is_equivalent.contains(option) && is_equivalent.at(option)))
      continue;
    refuse("{} was measured with {}{}, but {} was not; measure all runs with the same options",
           run.name, option, value.is_boolean() ? "" : " " + value.dump(), other.name);
  }
}

}  // namespace

ErrorReport as_measured_with(ErrorReport stored, const Parameters& parameters,
                             const ErrorOptions& options) {
  if (stored.parameters &&
      to_json(Case{*stored.parameters, {}, {}}) != to_json(Case{parameters, {}, {}}))
    refuse("it was measured against another case; run fsi-analytic error again, or give that case");
  for (const auto& [option, end] : {std::pair(&TimeOptions::from, stored.from),
                                    {&TimeOptions::to, stored.to},
                                    {&TimeOptions::time, stored.from},
                                    {&TimeOptions::time, stored.to}}) {
    const std::optional<double> wanted = options.times.*option;
    if (!wanted) continue;
    if (!std::isnan(end) && !same_time(*wanted, end, stored.dt) &&
        !(std::abs(*wanted - end) <= stored.dt / 2))
      refuse("it was measured from {} to {}; give the other times to fsi-analytic error",
             stored.from, stored.to);
    stored.options.times.*option = wanted;
  }
  ErrorOptions rest = options;
  for (const Quantity quantity : all_quantities()) {  // A quantity can still be left out.
    const std::string choice = traits(quantity).name + "=none";
    if (!stored.has(quantity) && std::ranges::count(stored.options.fields, choice) > 0) continue;
    if (quantity == Quantity::mesh_displacement || std::erase(rest.fields, choice) == 0) continue;
    stored.errors.erase(quantity);
    std::erase_if(stored.omissions, [&](const std::string& text) {
      return contains(text, "--field " + traits(quantity).name);
    });
  }
  const Json asked = measuring_options(rest);
  for (const auto& [option, value] : asked.items()) {
    if (to_json(stored.options).value(option, Json()) != value)
      refuse("it was not measured with this {}; give the option to fsi-analytic error", option);
  }
  if (rest.fields != options.fields) {
    std::ranges::copy_if(
        options.fields, std::back_inserter(stored.options.fields),
        [&](const std::string& choice) { return std::ranges::count(rest.fields, choice) == 0; });
  }
  stored.dt = options.times.dt.value_or(stored.dt);
  return stored;
}

void require_comparable(const std::vector<ErrorReport>& runs, double start) {
  if (runs.size() < 2)
    refuse("an order needs at least two runs; give one series, folder or JSON report for each");
  double longest_step = 0;
  for (const ErrorReport& run : runs) longest_step = std::fmax(longest_step, run.dt);
  for (const ErrorReport& run : runs) {
    if (run.errors.empty() || !(run.h > 0)) refuse("{} has no errors, or no positive h", run.name);
    require_same_window(run, runs[0], longest_step);
    require_same_volumes(run, runs[0]);
    for (const ErrorReport& other : runs) require_same_options(run, other, start);
  }
}

}  // namespace fsi_analytic
