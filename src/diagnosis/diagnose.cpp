#include "diagnosis/diagnose.hpp"

#include <numbers>

#include "diagnosis/findings.hpp"
#include "diagnosis/region_states.hpp"
#include "parallel/threads.hpp"
#include "solution/parameters.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// Instants must sample the shortest period three times, for differences to follow it at all.
double longest_gap(const Model& model) {
  return model.family->period() / (3 * std::max(model.family->highest_harmonic(), 1));
}

/// Returns each instant at which a difference can start.
std::vector<std::size_t> difference_starts(const RunFields& fields) {
  constexpr double most_uneven = 4;  // Gaps that differ more give large weights, and so noise.
  std::vector<std::size_t> starts;
  for (std::size_t first = 0; first + instants_per_difference <= fields.times.size(); ++first) {
    Range gaps;
    for (std::size_t i = first + 1; i < first + instants_per_difference; ++i)
      gaps.add(fields.times[i] - fields.times[i - 1]);
    if (gaps.high <= std::min(longest_gap(fields.run.model()), most_uneven * gaps.low))
      starts.push_back(first);
  }
  return starts;
}

std::string lack_of(Quantity quantity) { return "the results have no " + traits(quantity).name; }

/// Returns why a region's momentum cannot be checked, or an empty text if it can.
std::string obstacle(const RunFields& fields, Region region) {
  const Model& model = fields.run.model();
  if (!fields.has(motion_of(region))) return lack_of(motion_of(region));
  const bool is_fluid = region == Region::fluid;
  const Quantity pressure = is_fluid ? Quantity::fluid_pressure : Quantity::solid_pressure;
  if ((is_fluid || !is_compressible(model.parameters.solid)) &&
      !fields.matching_cells.contains(pressure)) {
    if (!fields.has(pressure)) return lack_of(pressure);
    return fmt::format("{} is on other cells than the {}'s motion", traits(pressure).name,
                       name(region));
  }
  if (inertia(model.parameters, region) > 0 && model.family->highest_harmonic() > 0 &&
      difference_starts(fields).empty()) {
    return fmt::format(
        "too few instants: a time derivative takes {} in a row, at most {:.3g} apart",
        instants_per_difference, longest_gap(model));
  }
  return "";
}

/// The two halves of a test function that spans the interface must meet there.
bool regions_meet(const RunFields& fields) {
  constexpr double most_offset = 0.05;  // Within this share of the length, the modes nearly agree.
  const Geometry& geometry = fields.run.model().parameters.geometry;
  const auto& [fluid, solid] = fields.spans;
  return std::abs(fluid.across.high - solid.across.low) < 2 * facet_allowance(geometry.inner) &&
         std::abs(fluid.along.low - solid.along.low) +
                 std::abs(fluid.along.high - solid.along.high) <
             most_offset * geometry.length;
}

/// Returns the equations that can be checked, and adds the reasons why the others cannot.
EquationSet choose_equations(const RunFields& fields, std::vector<std::string>& reasons) {
  EquationSet checked{};
  const auto check_unless = [&](Equation equation, const std::string& reason) {
    const std::string label =
        equation == Equation::motion ? "the continuity of the velocity" : public_name(equation);
    if (!reason.empty()) reasons.push_back(label + ": " + reason);
    return checked[slot(equation)] = reason.empty();
  };
  const bool fluid = check_unless(Equation::fluid_momentum, obstacle(fields, Region::fluid));
  check_unless(Equation::fluid_continuity,
               fields.has(Quantity::fluid_velocity) ? "" : lack_of(Quantity::fluid_velocity));
  const bool solid = check_unless(Equation::solid_momentum, obstacle(fields, Region::solid));
  checked[slot(Equation::solid_volume)] = fields.has(Quantity::solid_displacement) &&
                                          !is_compressible(fields.run.model().parameters.solid);
  const char* apart = "it takes the momentum of both regions, along one stretch of the interface";
  if (check_unless(Equation::traction, fluid && solid && regions_meet(fields) ? "" : apart)) {
    const Quantity needed = Quantity::solid_velocity;
    check_unless(Equation::motion, fields.matching_cells.contains(needed) ? "" : lack_of(needed));
  }
  return checked;
}

struct InstantIntegrals {
  Eigen::MatrixXd found;           ///< The table's integrands, on the solver's results
  Eigen::VectorXd interpolant;     ///< The residual of the exact solution's interpolant
  std::array<ErrorMap, 2> errors;  ///< Those of each region
};

InstantIntegrals integrate_instant(const RunFields& fields, const Histories& histories, double dt,
                                   const ResidualTable& table) {
  const std::vector<Integrand> right = right_equations();
  WeakForm on_results(fields.run.model(), fields.spans, table.integrands);
  WeakForm on_interpolant(fields.run.model(), fields.spans, right);
  std::array<ErrorMap, 2> errors;
  for (const Region region : both_regions) {
    if (!fields.has(motion_of(region))) continue;
    visit_points(fields, region, histories, dt, [&](auto& found, auto& interpolant, auto& share) {
      on_results.add(found);
      on_interpolant.add(interpolant);
      errors[slot(region)].add(found, fields.spans[slot(region)], share);
    });
  }
  return {on_results.integrals(), on_interpolant.integrals().rowwise().sum(), errors};
}

/// Integrates at a few instants, spread over the run. One is empty if its cells have changed.
std::vector<std::optional<InstantIntegrals>> integrate_run(const RunFields& fields, double dt,
                                                           const ResidualTable& table) {
  constexpr std::size_t least_instants = 2;  // At a single phase, a term may happen to vanish.
  constexpr std::size_t most_instants = 6;   // This bounds the cost of a long run.
  constexpr std::size_t steps_for_each = 8;  // An instant costs as much as measuring so many steps.
  const std::vector<std::size_t> starts = difference_starts(fields);
  const std::size_t available = starts.empty() ? fields.times.size() : starts.size();
  const std::size_t count = std::min(
      available, std::clamp(fields.times.size() / steps_for_each, least_instants, most_instants));
  std::vector<std::optional<InstantIntegrals>> all(count);
  run_tasks(count, [&](std::size_t i) {
    const std::size_t place = (i + 1) * available / count - 1;
    if (const auto histories = starts.empty() ? fields.read(place, 1)
                                              : fields.read(starts[place], instants_per_difference))
      all[i] = integrate_instant(fields, *histories, dt, table);
  });
  return all;
}

/// Returns the relative residual that any right run may have. It comes from the solver's tolerance,
/// from the files' digits, and from the terms that a nonlinear solver rightly adds to a wave.
double least_noise(const Measurement& measurement) {
  constexpr double solver_tolerance = 1e-6;
  constexpr double amplification = 10;  // Derivatives magnify the rounding.
  double noise = solver_tolerance;
  for (const auto& [quantity, errors] : measurement.report.errors)
    noise = std::max(noise, amplification * errors.rounding);
  return noise + measurement.run->model().family->wave_scales().value_or(WaveScales{}).nonlinear;
}

/// Returns the largest relative error that the mesh and the time step could explain.
double explicable_error(const Measurement& measurement, const std::array<ErrorMap, 2>& errors) {
  constexpr double negligible = 1e-3;        // A smaller error is not worth a remark.
  constexpr double over_interpolation = 10;  // A right solver stays within this factor of it.
  double in_space = 0;
  for (const ErrorMap& map : errors)
    in_space = std::max(in_space, map.whole.relative(map.whole.interpolation_error));
  // A scheme of first order errs by about the phase omega dt, for each radian of the run.
  const Family& family = *measurement.run->model().family;
  const double omega = 2 * std::numbers::pi * family.highest_harmonic() / family.period();
  const double duration = measurement.report.to - measurement.run->loaded.description.times.front();
  const double in_time = omega * measurement.report.dt * std::max(1.0, omega * duration);
  return std::max(negligible, over_interpolation * in_space + (in_time > 0 ? in_time : 0));
}

/// Returns a sentence on where in a region the error sits.
std::string locate_error(const Measurement& measurement, Region region, const ErrorMap& map) {
  constexpr double early = 0.5;          // An error that has to grow starts far below its mean.
  constexpr double concentrated = 1.15;  // Wrong data planted on an outlet exceed this ratio.
  const ErrorReport& report = measurement.report;
  const Quantity motion = motion_of(region);
  const auto& [start, at_start] = *report.steps.begin();
  const double mean =
      report.errors.at(motion).norms.absolute[slot(Norm::l2)] / std::sqrt(report.to - report.from);
  if (same_time(start, measurement.run->loaded.description.times.front(), report.dt) &&
      at_start.contains(motion) && at_start.at(motion).absolute[slot(Norm::l2)] > early * mean)
    return "The error is there at the first instant.";
  if (const auto [boundary, ratio] = map.worst_boundary(region); ratio > concentrated)
    return fmt::format("The error is largest at {}, {:.2g} times its mean.", boundary, ratio);
  return "The error is spread evenly, as from a wrong pressure on an end.";
}

/// If the equations hold and yet the error is large, the data are left to blame.
std::string suspicion_of_data(const Measurement& measurement, const std::array<ErrorMap, 2>& errors,
                              const EquationSet& checked, bool error_stays) {
  const auto error_in = [&](Region region) {
    return errors[slot(region)].whole.relative(errors[slot(region)].whole.error);
  };
  const Region worst = std::ranges::max(both_regions, {}, error_in);
  if (!checked[slot(momentum_of(worst))]) return "";
  if (!error_stays && error_in(worst) < explicable_error(measurement, errors)) return "";
  return fmt::format(
      "The equations hold, yet {} is off by {:.3g}%, so look at the boundary and initial data. {}",
      traits(motion_of(worst)).name, 100 * error_in(worst),
      locate_error(measurement, worst, errors[slot(worst)]));
}

Diagnosis nothing_checked(const std::string& reason) {
  return {.not_checked = {"all equations: " + reason}};
}

}  // namespace

Diagnosis diagnose(const Measurement& measurement, bool error_stays) {
  const ErrorReport& report = measurement.report;
  if (!report.failures.empty()) return nothing_checked(report.failures[0]);
  for (const RunSeries& series : measurement.run->series()) {
    if (series.mesh->subdomains[0].revolved_about != nullptr)
      return nothing_checked("the mesh is axisymmetric");
  }
  Diagnosis diagnosis;
  const RunFields fields(measurement);
  const EquationSet checked = choose_equations(fields, diagnosis.not_checked);
  for (std::size_t i = 0; i < equation_count; ++i) {
    if (checked[i]) add_to(diagnosis.checked, {public_name(static_cast<Equation>(i))});
  }
  if (diagnosis.checked.empty()) return diagnosis;

  ResidualTable table(fields.run.model().parameters);
  Eigen::VectorXd interpolant;
  std::array<ErrorMap, 2> errors;
  for (const auto& instant : integrate_run(fields, std::isnan(report.dt) ? 0 : report.dt, table)) {
    if (!instant)
      return nothing_checked(
          "the cells or their regions change in time, so no node can be followed");
    table.add_instant(instant->found);
    interpolant.conservativeResize(table.residual.size());
    interpolant.tail(WeakForm::rows) = instant->interpolant;
    for (const std::size_t region : {0, 1}) errors[region].add(instant->errors[region]);
  }
  add_findings(diagnosis, FaultFitter(table, interpolant, checked, least_noise(measurement)));
  if (!diagnosis.finds_fault())
    diagnosis.suspicion = suspicion_of_data(measurement, errors, checked, error_stays);
  return diagnosis;
}

void drop_what_shrinks(Diagnosis& finer, const Diagnosis& coarser) {
  constexpr double shrinks = 1.7;  // Even an error of first order falls by 2, less some slack.
  const auto is_truncation = [&](const Finding& finding) {
    const auto before = std::ranges::find(coarser.findings, finding.fault, &Finding::fault);
    return before != coarser.findings.end() && finding.factor && before->factor &&
           (*before->factor - 1) / (*finding.factor - 1) > shrinks;
  };
  if (std::ranges::all_of(finer.findings, is_truncation)) finer.findings.clear();
  std::erase_if(finer.unexplained, [&](const auto& entry) {
    return coarser.unexplained.contains(entry.first) &&
           coarser.unexplained.at(entry.first) > shrinks * entry.second;
  });
}

}  // namespace fsi_analytic
