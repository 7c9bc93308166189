#include "solution/wave/wave_family.hpp"

#include <numbers>

#include "solution/model.hpp"
#include "solution/phase.hpp"
#include "solution/sampled_peaks.hpp"
#include "solution/wave/wave_instant.hpp"

namespace fsi_analytic {

WaveFamily::WaveFamily(const Parameters& given)
    : parameters(given), placement(given), profiles(solve_wave(given)) {
  constexpr double between_samples = 1.1;
  const double size = between_samples * std::abs(forcing(0));
  const Geometry& geometry = parameters.geometry;
  for (const double s :
       resolving_distances(*this, Region::solid, geometry.inner, geometry.outer, 64)) {
    const auto [u, w] = profiles.regions[slot(Region::solid)].motion.at(s);
    if (!(size * (std::abs(u) + std::abs(w)) < 1e100))
      refuse("wave.amplitude makes the fields exceed 1e100; check the units");
    excursion_.along = std::max(excursion_.along, size * std::abs(u));
    excursion_.across = std::max(excursion_.across, size * std::abs(w));
  }
}

std::complex<double> WaveFamily::forcing(double time) const {
  const Wave wave = parameters.wave.value_or(Wave{});
  return wave.amplitude * std::polar(1.0, wave.phase) * phase_factor(1, time, wave.period);
}

std::unique_ptr<const Instant> WaveFamily::at(Region region, double time,
                                              Conventions /*conventions*/) const {
  return std::make_unique<WaveInstant>(*this, region, time);
}

Wavenumbers WaveFamily::wavenumbers(Region region) const {
  const double omega = 2 * std::numbers::pi / period();
  return {.along = std::abs(profiles.k),
          .across = wavenumber_across(parameters, region, profiles.k),
          .decay = region == Region::fluid ? shear_wavenumber(parameters, region, omega) : 0};
}

Drive WaveFamily::drive(double time) const {
  const Wave wave = parameters.wave.value_or(Wave{});
  return {.outer_pressure = [wave, time](double z) {
    if (!wave.wavelength) return 0.0;
    const double turns = time / wave.period - z / *wave.wavelength;
    return wave.amplitude * std::cos(2 * std::numbers::pi * turns + wave.phase);
  }};
}

Peaks WaveFamily::peaks() const { return sampled_peaks(*this, parameters); }

std::optional<WaveScales> WaveFamily::wave_scales() const {
  const double inner = parameters.geometry.inner;
  const double outer = parameters.geometry.outer;
  const double omega = 2 * std::numbers::pi / period();
  const RegionProfiles& wall = profiles.regions[slot(Region::solid)];
  // The share of the fluid's load that goes with the interface's acceleration
  const double added =
      (-wall.traction.at(inner)[1] / wall.motion.at(inner)[1]).real() / (omega * omega);
  const double depth = (outer - inner) * (placement.tube ? (outer + inner) / (2 * inner) : 1);
  const double speed = omega / profiles.k.real();
  // Advection, the wall's strain, and its motion against the flow's shortest length
  const Peaks sizes = peaks();
  const double layer = std::max(1 / inner, wavenumbers(Region::fluid).across);
  const double advection = parameters.fluid.transient ? sizes.velocity / speed : 0;
  return WaveScales{speed, 2 * std::numbers::pi / profiles.k.real(), -profiles.k.imag() + 0.0,
                    added / (inertia(parameters, Region::solid) * depth),
                    std::max({advection, sizes.strain, excursion_.across * layer})};
}

}  // namespace fsi_analytic
