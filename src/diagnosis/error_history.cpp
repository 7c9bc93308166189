#include "diagnosis/error_history.hpp"

#include <numbers>

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

struct InstantError {
  double time;
  double error;
  double exact;  ///< The exact field's norm, or 0 if the report does not tell it
};

std::vector<InstantError> errors_over_time(const ErrorReport& report, Quantity quantity) {
  std::vector<InstantError> errors;
  for (const auto& [time, quantities] : report.steps) {
    if (!quantities.contains(quantity)) continue;
    const double error = quantities.at(quantity).absolute[slot(Norm::l2)];
    const double exact = error / quantities.at(quantity).relative[slot(Norm::l2)];
    if (!std::isfinite(error)) break;
    errors.push_back({time, error, std::isfinite(exact) ? exact : 0});
  }
  return errors;
}

/// A solution that starts from rest grows quickly, and so does its error. So this divides each
/// error by the largest size that the exact field has had until then.
std::vector<InstantError> scaled_errors(const ErrorReport& report, Quantity quantity) {
  std::vector<InstantError> scaled;
  double largest = 0;
  for (const auto& [time, error, exact] : errors_over_time(report, quantity)) {
    largest = std::max(largest, exact);
    if (largest > 0 && error > 0) scaled.push_back({time, error / largest, exact / largest});
  }
  return scaled;
}

/// A wall that moves in its longest mode, k = pi / L, must push the fluid along the axis and across
/// it. For long waves, that adds the mass rho (n / (k² H) + H / (n + 2)) to each unit of its area,
/// where n is 1 in a channel and 2 in a tube.
std::string describe_added_mass(const Parameters& parameters) {
  const Geometry& geometry = parameters.geometry;
  const double n = parameters.dimension - 1;
  const double k = std::numbers::pi / geometry.length;
  const double added = inertia(parameters, Region::fluid) *
                       (n / (k * k * geometry.inner) + geometry.inner / (n + 2));
  const double own = inertia(parameters, Region::solid) * (geometry.outer - geometry.inner);
  if (added == 0) return "";
  if (own == 0) return " This wall has no mass of its own.";
  return fmt::format(
      " In its longest mode, this wall must move about {:.2g} times its own mass of fluid.",
      added / own);
}

}  // namespace

std::vector<std::array<double, 2>> error_history(const ErrorReport& report, Quantity quantity) {
  const std::vector<InstantError> errors = errors_over_time(report, quantity);
  double largest = 0;
  for (const InstantError& instant : errors) largest = std::max(largest, instant.exact);
  std::vector<std::array<double, 2>> history;
  for (const InstantError& instant : errors) {
    if (largest > 0) history.push_back({instant.time, instant.error / largest});
  }
  return history;
}

std::optional<Finding> find_instability(const Measurement& run) {
  constexpr std::ptrdiff_t least_steps = 3;
  constexpr double least_error = 0.1;
  constexpr double blown_up = 10;
  for (const Quantity quantity : state_quantities) {
    const std::vector<InstantError> errors = scaled_errors(run.report, quantity);
    if (std::ssize(errors) <= least_steps) continue;
    // The growth is taken from the smallest error up to the largest after it, or over the second
    // half of that stretch, since an unstable mode may start far below the scheme's own error.
    const auto peak = std::ranges::max_element(errors, {}, &InstantError::error);
    const auto start = std::ranges::min_element(errors.begin(), peak + 1, {}, &InstantError::error);
    const auto middle = peak - std::min(peak - start, std::max((peak - start) / 2, least_steps));
    const double growth = peak->error / middle->error;
    double steepest = 1;
    for (auto instant = middle; instant != peak; ++instant)
      steepest = std::max(steepest, instant[1].error / instant->error);
    // An error that grows as a power of the time gains less, and one that jumps gains it at once.
    const bool is_beyond_solution = peak->error > blown_up || !run.report.failures.empty();
    const double least_growth = is_beyond_solution ? 10 : 100;
    if (peak - middle < least_steps || peak->error < least_error || growth < least_growth ||
        (steepest > std::sqrt(growth) * 3 && !is_beyond_solution))
      continue;
    const bool is_coupled =
        run.report.has(Quantity::fluid_velocity) && run.report.has(Quantity::solid_displacement);
    return Finding{
        "run.unstable",
        fmt::format("The run blows up: the error of {} grows by a factor of {:.3g} at each step, "
                    "and is {:.2g} times the solution at t = {:.6g}",
                    traits(quantity).name,
                    std::pow(growth, run.report.dt / (peak->time - middle->time)), peak->error,
                    peak->time),
        is_coupled
            ? "In a partitioned scheme this is usually the added-mass instability of a coupling "
              "that is explicit or not converged, which a shorter step does not cure." +
                  describe_added_mass(run.run->model().parameters)
            : "Look at the scheme's limit of stability, and at the convergence of its iterations."};
  }
  return std::nullopt;
}

std::optional<Finding> find_jump(const Measurement& run) {
  constexpr std::ptrdiff_t calm_steps = 5;
  constexpr double least_jump = 3;
  // An error that oscillates rises steeply too, but is not calm before.
  const auto is_abrupt = [](const InstantError& a, const InstantError& b) {
    constexpr double calm_change = 1.3;
    return std::max(a.error / b.error, b.error / a.error) > calm_change;
  };
  constexpr double negligible = 1e-5;  // A solver's tolerance may make a smaller error jump.
  std::optional<std::tuple<double, double, Quantity>> first;
  for (const Quantity quantity : {Quantity::fluid_velocity, Quantity::fluid_pressure,
                                  Quantity::solid_displacement, Quantity::solid_velocity}) {
    const std::vector<InstantError> errors = scaled_errors(run.report, quantity);
    for (std::ptrdiff_t i = calm_steps; i < std::ssize(errors); ++i) {
      const auto before = std::span(errors).subspan(i - calm_steps, calm_steps);
      const auto relative = [](const InstantError& instant) {
        return instant.error / instant.exact;
      };
      const double jump =
          errors[i].error / std::ranges::max(before, {}, &InstantError::error).error;
      // The error of a quasi-static region falls and rises again with the solution itself.
      if (jump > least_jump && errors[i].error > negligible &&
          std::ranges::adjacent_find(before, is_abrupt) == before.end() &&
          relative(errors[i]) > least_jump * relative(std::ranges::max(before, {}, relative)) &&
          (!first || errors[i].time < std::get<0>(*first)))
        first = {errors[i].time, jump, quantity};
    }
  }
  if (!first) return std::nullopt;
  const auto [time, jump, quantity] = *first;
  const double start = run.run->loaded.description.times.front();
  return Finding{
      "run.jump",
      fmt::format("The error of {} jumps by a factor of {:.2g} at t = {:.6g}, which is step {:.0f}",
                  traits(quantity).name, jump, time, (time - start) / run.report.dt),
      "Look at what the solver does there. A restart may lose the acceleration, or the earlier "
      "steps of a scheme."};
}

}  // namespace fsi_analytic
