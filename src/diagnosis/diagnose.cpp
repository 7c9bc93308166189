#include "diagnosis/diagnose.hpp"

#include <algorithm>
#include <numbers>

#include "diagnosis/culprits.hpp"
#include "diagnosis/error_map.hpp"
#include "parallel/threads.hpp"
#include "solution/parameters.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t stencil_size = 5;

/// What one instant adds.
struct InstantSums {
  Eigen::MatrixXd found;
  Eigen::VectorXd interpolant;
  std::array<ErrorMap, 2> errors;  ///< By region
};

class Examination {
 public:
  explicit Examination(const Measurement& measurement)
      : result_(*measurement.run),
        model_(result_.model()),
        report_(measurement.report),
        run_(measurement),
        table_(model_.parameters) {
    for (const Region region : both_regions) {
      if (!run_.has(motion_of(region))) continue;
      regions_[slot(region)].emplace(result_, run_, region);
      spans_[slot(region)] = run_.span(motion_of(region));
    }
    find_stencils();
    choose_equations();
  }

  Diagnosis conclude(bool error_stays) {
    if (std::ranges::count(checked_, true) == 0 || !integrate()) return diagnosis_;
    for (std::size_t i = 0; i < equation_count; ++i) {
      if (checked_[i]) add_to(diagnosis_.checked, {public_name(static_cast<Equation>(i))});
    }
    const FaultFitter fitter(table_, interpolant_, checked_, least_noise());
    name_culprits(diagnosis_, table_, fitter);
    if (!diagnosis_.finds_fault()) suspect_data(error_stays);
    return diagnosis_;
  }

 private:
  /// The first instant of each run of five that are close enough for a derivative.
  void find_stencils() {
    const std::vector<double>& times = run_.times();
    const double longest =
        model_.family->period() / (3 * std::max(model_.family->highest_harmonic(), 1));
    for (std::size_t first = 0; first + stencil_size <= times.size(); ++first) {
      Range steps;
      for (std::size_t i = first + 1; i < first + stencil_size; ++i)
        steps.add(times[i] - times[i - 1]);
      if (steps.high <= std::min(longest, 4 * steps.low)) stencils_.push_back(first);
    }
  }

  /// Why a region's momentum cannot be checked; empty if it can.
  [[nodiscard]] std::string obstacle(Region region) const {
    const std::optional<RegionStates>& states = regions_[slot(region)];
    if (!states) return fmt::format("the results have no {}", traits(motion_of(region)).name);
    const Quantity pressure =
        region == Region::fluid ? Quantity::fluid_pressure : Quantity::solid_pressure;
    if ((region == Region::fluid || !is_compressible(model_.parameters.solid)) &&
        !states->has(pressure)) {
      if (run_.has(pressure))
        return fmt::format("{} is on other cells than the {}'s motion", traits(pressure).name,
                           name(region));
      return fmt::format("the results have no {}", traits(pressure).name);
    }
    if (inertia(model_.parameters, region) > 0 && model_.family->highest_harmonic() > 0 &&
        stencils_.empty()) {
      return fmt::format(
          "too few instants: a time derivative takes {} in a row, at most {:.3g} apart",
          stencil_size, model_.family->period() / (3 * model_.family->highest_harmonic()));
    }
    return "";
  }

  void check_unless(Equation equation, const std::string& reason, const std::string& label = "") {
    checked_[slot(equation)] = reason.empty();
    if (!reason.empty())
      diagnosis_.not_checked.push_back(
          fmt::format("{}: {}", label.empty() ? public_name(equation) : label, reason));
  }

  void choose_equations() {
    const auto& [fluid, solid] = regions_;
    check_unless(Equation::fluid_momentum, obstacle(Region::fluid));
    check_unless(Equation::fluid_continuity, fluid ? "" : obstacle(Region::fluid));
    check_unless(Equation::solid_momentum, obstacle(Region::solid));
    checked_[slot(Equation::solid_volume)] = solid && !is_compressible(model_.parameters.solid);

    const Geometry& geometry = model_.parameters.geometry;
    const bool meet = fluid && solid &&
                      std::abs(spans_[0].across.high - spans_[1].across.low) <
                          2 * facet_allowance(geometry.inner) &&
                      std::abs(spans_[0].along.low - spans_[1].along.low) +
                              std::abs(spans_[0].along.high - spans_[1].along.high) <
                          0.05 * geometry.length;
    if (!meet || !checked_[slot(Equation::fluid_momentum)] ||
        !checked_[slot(Equation::solid_momentum)])
      return check_unless(
          Equation::traction,
          "it takes the momentum of both regions, along one stretch of the interface");
    check_unless(Equation::traction, "");
    check_unless(Equation::motion,
                 solid->has(Quantity::solid_velocity) ? "" : "the results have no solid.velocity",
                 "the continuity of the velocity");
  }

  [[nodiscard]] std::optional<InstantSums> integrate_at(std::size_t first,
                                                        std::size_t count) const {
    std::vector<RunInstant> instants;
    for (std::size_t i = first; i < first + count; ++i) {
      auto instant = run_.read(i);
      if (!instant) return std::nullopt;
      instants.push_back(std::move(*instant));
    }
    const std::vector<Integrand> right = right_equations();
    WeakForm found(model_, spans_, table_.integrands);
    WeakForm interpolant(model_, spans_, right);
    InstantSums sums;
    for (const Region region : both_regions) {
      if (!regions_[slot(region)]) continue;
      regions_[slot(region)]->visit(instants, std::isnan(report_.dt) ? 0 : report_.dt,
                                    [&](const PointPair& point) {
                                      found.add(point.found);
                                      interpolant.add(point.interpolant);
                                      sums.errors[slot(region)].add(point, spans_[slot(region)]);
                                    });
    }
    sums.found = found.integrals();
    sums.interpolant = interpolant.integrals().rowwise().sum();
    return sums;
  }

  /// At a few instants, spread over the run. Returns false if the mesh changes among them.
  bool integrate() {
    constexpr std::size_t most_instants = 6;
    constexpr std::size_t steps_for_each =
        8;  // An instant costs about as much as measuring so many.
    const std::size_t available = stencils_.empty() ? run_.times().size() : stencils_.size();
    const std::size_t count = std::min(
        {available, most_instants, std::max<std::size_t>(2, run_.times().size() / steps_for_each)});
    std::vector<std::optional<InstantSums>> all(count);
    run_tasks(count, [&](std::size_t i) {
      const std::size_t place = (i + 1) * available / count - 1;
      all[i] =
          stencils_.empty() ? integrate_at(place, 1) : integrate_at(stencils_[place], stencil_size);
    });
    interpolant_.resize(static_cast<Eigen::Index>(count) * WeakForm::rows);
    for (const std::optional<InstantSums>& sums : all) {
      if (!sums) {
        diagnosis_.not_checked = {
            "all equations: the cells or their regions change in time, so no node can be followed"};
        return false;
      }
      interpolant_.segment(table_.residual.size(), WeakForm::rows) = sums->interpolant;
      table_.add_instant(sums->found);
      for (const Region region : both_regions)
        errors_[slot(region)].add(sums->errors[slot(region)]);
    }
    return true;
  }

  /// Of a solver's tolerance and of the files' digits; and of the terms that a nonlinear solver
  /// rightly adds to a wave.
  [[nodiscard]] double least_noise() const {
    double noise = 1e-6;
    for (const auto& [quantity, errors] : report_.errors)
      noise = std::max(noise, 10 * errors.rounding);
    return noise + model_.family->wave_scales().value_or(WaveScales{}).nonlinear;
  }

  void suspect_data(bool error_stays) {
    const auto worst = static_cast<Region>(
        std::ranges::max_element(errors_, {}, &ErrorMap::relative_error) - errors_.begin());
    const ErrorMap& map = errors_[slot(worst)];
    // A scheme of first order errs by about the phase that a step spans, for each radian of the
    // run.
    const double omega =
        2 * std::numbers::pi * model_.family->highest_harmonic() / model_.family->period();
    const double drift =
        omega * report_.dt *
        std::max(1.0, omega * (report_.to - result_.loaded.description.times.front()));
    const double expected = 10 * std::max(errors_[0].relative_interpolation_error(),
                                          errors_[1].relative_interpolation_error()) +
                            (drift > 0 ? drift : 0);
    constexpr double negligible = 1e-3;
    if (!checked_[slot(worst == Region::fluid ? Equation::fluid_momentum
                                              : Equation::solid_momentum)])
      return;
    if (!error_stays && map.relative_error() < std::max(expected, negligible)) return;

    const Quantity quantity = motion_of(worst);
    std::string& text = diagnosis_.suspicion;
    text = fmt::format(
        "The equations hold, yet {} is off by {:.3g}%, so look at the boundary and initial data.",
        traits(quantity).name, 100 * map.relative_error());
    const auto& [start, at_start] = *report_.steps.begin();
    const double mean = report_.errors.at(quantity).norms.absolute[slot(Norm::l2)] /
                        std::sqrt(report_.to - report_.from);
    if (same_time(start, result_.loaded.description.times.front(), report_.dt) &&
        at_start.contains(quantity) && at_start.at(quantity).absolute[slot(Norm::l2)] > mean / 2) {
      text += " The error is there at the first instant.";
    } else if (const auto [boundary, ratio] = map.worst_boundary(worst); ratio > 1.15) {
      text += fmt::format(" The error is largest at {}, {:.2g} times its mean.", boundary, ratio);
    } else {
      text += " The error is spread evenly, as from a wrong pressure on an end.";
    }
  }

  const Run& result_;
  const Model& model_;
  const ErrorReport& report_;
  RunFields run_;
  ResidualTable table_;
  Eigen::VectorXd interpolant_;
  std::array<std::optional<RegionStates>, 2> regions_;
  std::array<RegionSpan, 2> spans_;
  std::array<ErrorMap, 2> errors_;
  std::vector<std::size_t> stencils_;
  std::array<bool, equation_count> checked_{};
  Diagnosis diagnosis_;
};

}  // namespace

Diagnosis diagnose(const Measurement& measurement, bool error_stays) {
  if (!measurement.report.failures.empty())
    return {.not_checked = {"all equations: " + measurement.report.failures[0]}};
  const auto is_axisymmetric = [](const RunSeries& series) {
    return series.mesh->subdomains[0].revolved_about != nullptr;
  };
  if (std::ranges::any_of(measurement.run->series(), is_axisymmetric))
    return {.not_checked = {"all equations: the mesh is axisymmetric"}};
  return Examination(measurement).conclude(error_stays);
}

void drop_what_shrinks(Diagnosis& finer, const Diagnosis& coarser) {
  constexpr double shrinks = 1.7;  // An error of first order halves.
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
