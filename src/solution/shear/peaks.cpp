// The peaks of the shear family, found from its modes' complex amplitudes.
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "solution/maximum.hpp"
#include "solution/model.hpp"
#include "solution/shear/shear_family.hpp"

namespace fsi_analytic {
namespace {

/// One for each mode.
using Amplitudes = std::vector<std::complex<double>>;

enum ProfilePart : std::size_t { value_part, slope_part };

double peak_in_time(const ShearFamily& family, const Amplitudes& amplitudes) {
  const auto value = [&](double phase) {
    double sum = 0;
    for (std::size_t m = 0; m < amplitudes.size(); ++m)
      sum += (amplitudes[m] * std::polar(1.0, family.modes[m].harmonic.n * phase)).real();
    return std::abs(sum);
  };
  if (amplitudes.size() == 1 && family.modes[0].harmonic.n > 0) return std::abs(amplitudes[0]);
  // Twelve samples to the shortest cycle, and a little beyond the period.
  std::vector<double> phases(std::min(12 * family.highest_harmonic(), 2000) + 12);
  const double spacing = 2 * std::numbers::pi / static_cast<double>(phases.size() - 3);
  for (std::size_t i = 0; i < phases.size(); ++i) phases[i] = spacing * static_cast<double>(i);
  return maximum(value, phases);
}

Amplitudes amplitudes_at(const ShearFamily& family, Region region, ProfilePart part, double s) {
  Amplitudes amplitudes;
  for (const Mode& mode : family.modes)
    amplitudes.push_back(family.forcing(mode.harmonic, 0) * mode.profile(region).at(s)[part]);
  return amplitudes;
}

std::vector<double> distances_in(const ShearFamily& family, Region region, int count) {
  const Geometry& geometry = family.parameters.geometry;
  return resolving_distances(family, region, geometry.inner, geometry.outer, count);
}

double peak_of(const ShearFamily& family, Region region, ProfilePart part) {
  return maximum(
      [&](double s) { return peak_in_time(family, amplitudes_at(family, region, part, s)); },
      distances_in(family, region, 100));
}

Amplitudes flow_rates(const ShearFamily& family) {
  const std::vector<double> edges = distances_in(family, Region::fluid, 40);
  Amplitudes rates;
  for (const Mode& mode : family.modes) {
    const auto through_ring = [&](double s) {
      return (family.placement.tube ? 2 * std::numbers::pi * s : 2) * mode.velocity.at(s)[0];
    };
    std::complex<double> sum = 0;
    for (std::size_t i = 1; i < edges.size(); ++i)
      sum += boost::math::quadrature::gauss<double, 7>::integrate(through_ring, edges[i - 1],
                                                                  edges[i]);
    rates.push_back(family.forcing(mode.harmonic, 0) * sum);
  }
  return rates;
}

}  // namespace

Peaks ShearFamily::peaks() const {
  const Amplitudes flow = flow_rates(*this);
  const Amplitudes wall_slope =
      amplitudes_at(*this, Region::fluid, slope_part, parameters.geometry.inner);
  const auto steady =
      std::ranges::find_if(modes, [](const Mode& mode) { return mode.harmonic.n == 0; });
  const double shear_strain = peak_of(*this, Region::solid, slope_part);
  return {.velocity = peak_of(*this, Region::fluid, value_part),
          .displacement = peak_of(*this, Region::solid, value_part),
          .shear_strain = shear_strain,
          .wall_shear_stress = parameters.fluid.viscosity * peak_in_time(*this, wall_slope),
          .flow_rate = peak_in_time(*this, flow),
          .mean_flow_rate = steady == modes.end() ? 0 : flow[steady - modes.begin()].real(),
          .strain = shear_strain};
}

}  // namespace fsi_analytic
