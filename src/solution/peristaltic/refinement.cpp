#include "solution/peristaltic/refinement.hpp"

#include <variant>

#include "solution/peristaltic/newton.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr double least_accuracy = 1e-8;

/// Returns the next grid, or nothing if it would take too long. A direction whose series has
/// fallen far below the others is left as it is.
std::optional<GridSize> refined(GridSize size, const std::array<double, 3>& tails) {
  constexpr std::array<std::size_t, 3> most{130, 64, 64};
  const double negligible = 1e-5 * std::ranges::max(tails);
  const std::array counts{&size.harmonics, size.points.data(), &size.points[1]};
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (tails[i] < negligible) continue;
    *counts[i] += *counts[i] / 3;
    if (*counts[i] > most[i]) return std::nullopt;
  }
  return size;
}

bool is_nearly_incompressible(const Solid& solid) {
  return is_compressible(solid) && solid.poisson_ratio > 0.49;
}

/// A formula subtracts numbers near 3 from each other, so it loses the digits of a small strain.
bool loses_digits(const Parameters& parameters) {
  return parameters.solid.energy &&
         parameters.peristaltic->amplitude <
             1e-5 * (parameters.geometry.outer - parameters.geometry.inner);
}

std::string describe_divergence(const Parameters& parameters) {
  const double speed = wave_speed(parameters);
  const double shear_speed =
      std::sqrt(parameters.solid.shear_modulus / inertia(parameters, Region::solid));
  if (speed >= shear_speed)
    return fmt::format(
        "Newton's method does not converge, and the wave is faster than the wall's shear waves: "
        "{:.3g} against {:.3g}",
        speed, shear_speed);
  return "Newton's method does not converge, as happens near a resonance or where the wall buckles";
}

/// Returns the solution, or the reason why there is none.
std::variant<RefinedSolution, std::string> refine(const Parameters& parameters) {
  constexpr double on_first_grid = 1e-6;
  constexpr double on_finer_grids = 1e-13;
  constexpr double least_volume = 0.05;
  Collocation problem(parameters, {14, {9, 12}});
  std::optional<Dense<Precise>> unknowns = solve_from_rest(problem, on_first_grid);
  if (!unknowns) return describe_divergence(parameters);
  RefinedSolution best{{problem, *unknowns}, 1};
  double last_gain = std::numeric_limits<double>::infinity();
  while (best.accuracy > intended_accuracy) {
    const std::optional<GridSize> size = refined(problem.grid.size, problem.tails(*unknowns));
    if (!size) break;
    Collocation finer(parameters, *size);
    *unknowns = finer.taken_from(problem, *unknowns);
    problem = std::move(finer);
    if (!solve_by_newton(problem, parameters.peristaltic->amplitude, on_finer_grids, *unknowns)) {
      if (best.accuracy > least_accuracy) return describe_divergence(parameters);
      break;
    }
    GridFields fields(problem, *unknowns);
    if (fields.least_volume() < least_volume)
      return "the wave closes the channel, or crushes the wall";
    const double difference = fields.difference_from(best.fields);
    const double gain = best.accuracy / difference;
    if (gain > 1 || difference > least_accuracy) best = {std::move(fields), difference};
    // The error of a smooth solution falls ever faster, until rounding stops it.
    constexpr double slow = 4;
    if (gain < slow && (last_gain < slow || difference < least_accuracy)) break;
    last_gain = gain;
  }
  if (best.accuracy <= least_accuracy) return best;
  return fmt::format(
      "its series converge too slowly, and reach only {:.1g} with {} harmonics and {} + {} points",
      best.accuracy, problem.grid.size.harmonics, problem.grid.size.points[0],
      problem.grid.size.points[1]);
}

/// Tries gentler cases, and names the first that can be solved.
std::string setting_that_works(const Parameters& parameters) {
  const Peristaltic& given = *parameters.peristaltic;
  const double thickness = parameters.geometry.outer - parameters.geometry.inner;
  // Each has the factors on the amplitude, the period and the wavelength.
  std::vector<std::array<double, 3>> changes{
      {0.5, 1, 1}, {1, 3, 1}, {0.1, 1, 1}, {0.01, 1, 1}, {0.1, 100, 1}};
  if (wavelength_of(parameters) < thickness)
    changes.insert(changes.begin(), {1, 1, 2 * thickness / wavelength_of(parameters)});
  if (loses_digits(parameters)) changes = {{1e-3 * thickness / given.amplitude, 1, 1}};
  for (const auto& [of_amplitude, of_period, of_wavelength] : changes) {
    std::string settings;
    const auto changed = [&](double value, double factor, std::string_view key) {
      if (factor == 1) return value;
      value = parse_number(fmt::format("{:.1e}", factor * value)).value_or(value);
      settings += fmt::format(" --set peristaltic.{}={}", key, value);
      return value;
    };
    Parameters trial = parameters;
    trial.peristaltic = {
        .period = changed(given.period, of_period, "period"),
        .amplitude = changed(given.amplitude, of_amplitude, "amplitude"),
        .wavelength = changed(wavelength_of(parameters), of_wavelength, "wavelength")};
    if (refine(trial).index() == 0) return "It works with" + settings;
  }
  std::string no_help = "A smaller or slower wave does not help";
  if (is_nearly_incompressible(parameters.solid)) return no_help;
  if (parameters.solid.energy || parameters.fluid.viscosity_law)
    return no_help +
           ", so a formula is probably not smooth. Leave out max, min and abs, and in place of "
           "shear_rate write sqrt(shear_rate^2 + epsilon^2)";
  return no_help +
         "; start from the preset channel-peristaltic or tube-peristaltic, and keep its "
         "proportions";
}

}  // namespace

RefinedSolution solve_peristaltic(const Parameters& parameters) {
  auto outcome = refine(parameters);
  if (auto* solution = std::get_if<RefinedSolution>(&outcome)) return std::move(*solution);
  std::string cause = std::get<std::string>(outcome);
  if (is_nearly_incompressible(parameters.solid))
    cause +=
        ". The wall is nearly incompressible, which is far harder than an incompressible law or a "
        "Poisson ratio of 0.49";
  if (loses_digits(parameters)) cause = "a formula loses the digits of so small a strain";
  refuse("this peristaltic solution cannot be computed to {}: {}. {}", least_accuracy, cause,
         setting_that_works(parameters));
}

}  // namespace fsi_analytic
