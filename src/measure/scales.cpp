#include "measure/scales.hpp"

#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "mesh/quadrature.hpp"
#include "solution/parameters.hpp"
#include "solution/resonance.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// One for each mode.
using Amplitudes = std::vector<std::complex<double>>;

/// The largest value at the samples, refined between the neighbours of the best few.
template <class Function>
double maximum(Function f, const std::vector<double>& samples) {
  std::vector<std::pair<double, std::size_t>> values(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) values[i] = {f(samples[i]), i};
  std::ranges::sort(values, std::greater());
  double best = values[0].first;
  for (std::size_t rank = 0; rank < 4; ++rank) {
    const std::size_t i = values[rank].second;
    const auto between = [&](double share) {
      return -f(std::lerp(samples[i == 0 ? 0 : i - 1], samples[std::min(i + 1, samples.size() - 1)],
                          share));
    };
    best = std::max(best, -boost::math::tools::brent_find_minima(between, 0.0, 1.0, 20).second);
  }
  return best;
}

double peak_in_time(const Model& model, const Amplitudes& amplitudes) {
  const auto value = [&](double phase) {
    double sum = 0;
    for (std::size_t m = 0; m < amplitudes.size(); ++m)
      sum += (amplitudes[m] * std::polar(1.0, model.modes[m].harmonic.n * phase)).real();
    return std::abs(sum);
  };
  if (amplitudes.size() == 1 && model.modes[0].harmonic.n > 0) return std::abs(amplitudes[0]);
  std::vector<double> phases(std::min(12 * highest_harmonic(model.parameters), 2000) + 12);
  for (std::size_t i = 0; i < phases.size(); ++i)
    phases[i] =
        2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(phases.size() - 3);
  return maximum(value, phases);
}

/// Of the profile (part 0) or its slope (part 1).
Amplitudes amplitudes_at(const Model& model, Region region, std::size_t part, double s) {
  Amplitudes amplitudes;
  for (const Mode& mode : model.modes)
    amplitudes.push_back(model.forcing(mode.harmonic, 0) * profile_of(mode, region).at(s)[part]);
  return amplitudes;
}

double peak_of(const Model& model, Region region, std::size_t part) {
  return maximum(
      [&](double s) { return peak_in_time(model, amplitudes_at(model, region, part, s)); },
      resolving_distances(model.parameters, region, 100));
}

Amplitudes flow_rates(const Model& model) {
  const std::vector<double> edges = resolving_distances(model.parameters, Region::fluid, 40);
  const Rule rule = gauss_rule(Shape::line, 6);
  Amplitudes total(model.modes.size());
  for (std::size_t i = 1; i < edges.size(); ++i) {
    for (std::size_t q = 0; q < rule.points.size(); ++q) {
      const double s = std::lerp(edges[i - 1], edges[i], rule.points[q][0]);
      const double weight = rule.weights[q] * (edges[i] - edges[i - 1]) *
                            (model.placement.tube ? 2 * std::numbers::pi * s : 2);
      const Amplitudes velocity = amplitudes_at(model, Region::fluid, 0, s);
      for (std::size_t m = 0; m < total.size(); ++m) total[m] += weight * velocity[m];
    }
  }
  return total;
}

/// Of all harmonics, the two that are nearest to the case's period.
std::vector<double> resonant_periods(const Model& model) {
  const double period = model.parameters.pressure_gradient.period;
  std::vector<double> periods;
  for (const Mode& mode : model.modes)
    std::ranges::copy(nearest_resonances(model.parameters, mode.harmonic.n),
                      std::back_inserter(periods));
  std::ranges::sort(periods, {}, [&](double other) { return std::abs(std::log(other / period)); });
  periods.resize(std::min<std::size_t>(periods.size(), 2));
  return periods;
}

}  // namespace

std::vector<double> resolving_distances(const Parameters& parameters, Region region, int count) {
  const double inner = parameters.geometry.inner;
  const double outer = parameters.geometry.outer;
  std::vector<double> distances;
  const auto spread = [&](double from, double to, int intervals) {
    for (int i = 0; i <= intervals; ++i)
      distances.push_back(std::lerp(from, to, static_cast<double>(i) / intervals));
  };
  if (region == Region::solid) {
    const double waves = wavenumber(parameters, region, highest_harmonic(parameters)) *
                         (outer - inner) / (2 * std::numbers::pi);
    spread(inner, outer, count * static_cast<int>(std::min(1 + waves / 8, 20.0)));
    return distances;
  }
  spread(0, inner, count);
  for (const int n : {lowest_harmonic(parameters), highest_harmonic(parameters)}) {
    if (const double layer = 25 / wavenumber(parameters, region, n); layer < inner)
      spread(inner - layer, inner, count);
  }
  std::ranges::sort(distances);
  distances.erase(std::unique(distances.begin(), distances.end()), distances.end());
  return distances;
}

CaseScales case_scales(const Model& model) {
  const Parameters& parameters = model.parameters;
  const double inner = parameters.geometry.inner;
  const double viscosity = parameters.fluid.viscosity;
  const int highest = highest_harmonic(parameters);
  const double kf = wavenumber(parameters, Region::fluid, highest);
  const double ks = wavenumber(parameters, Region::solid, highest);
  const double velocity = peak_of(model, Region::fluid, 0);
  const Amplitudes flow = flow_rates(model);
  const auto steady =
      std::ranges::find_if(model.modes, [](const Mode& mode) { return mode.harmonic.n == 0; });
  return {
      .womersley = inner * wavenumber(parameters, Region::fluid, lowest_harmonic(parameters)),
      .reynolds = 2 * inertia(parameters, Region::fluid) * velocity * inner / viscosity,
      .peak_velocity = velocity,
      .peak_displacement = peak_of(model, Region::solid, 0),
      .peak_shear_strain = peak_of(model, Region::solid, 1),
      .peak_wall_shear_stress =
          viscosity * peak_in_time(model, amplitudes_at(model, Region::fluid, 1, inner)),
      .peak_flow_rate = peak_in_time(model, flow),
      .mean_flow_rate = steady == model.modes.end() ? 0 : flow[steady - model.modes.begin()].real(),
      .boundary_layer = kf > 0 ? std::numbers::sqrt2 / kf : std::nan(""),
      .wavelength = ks > 0 ? 2 * std::numbers::pi / ks : std::nan(""),
      .resonant_periods = resonant_periods(model),
      .cell_sizes = {std::min(1 / kf, inner / 4),
                     std::min({1 / ks, (parameters.geometry.outer - inner) / 2, inner / 2})},
      .time_step = parameters.pressure_gradient.period / (64 * std::max(1, highest))};
}

}  // namespace fsi_analytic
