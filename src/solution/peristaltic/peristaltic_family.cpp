#include "solution/peristaltic/peristaltic_family.hpp"

#include <fmt/ranges.h>

#include <deque>

#include "solution/peristaltic/peristaltic_instant.hpp"
#include "solution/sampled_peaks.hpp"

namespace fsi_analytic {
namespace {

/// Returns all that the solved problem depends on, which its place in space is not.
std::string problem_key(const Parameters& parameters) {
  const auto& [dimension, geometry, fluid, solid] =
      std::tie(parameters.dimension, parameters.geometry, parameters.fluid, parameters.solid);
  std::string key = fmt::format(
      "{}", std::tuple(dimension, geometry.inner, geometry.outer, wavelength_of(parameters),
                       period_of(parameters), parameters.peristaltic->amplitude,
                       inertia(parameters, Region::fluid), inertia(parameters, Region::solid),
                       fluid.viscosity, slot(solid.law), slot(solid.volumetric),
                       solid.shear_modulus, solid.poisson_ratio, solid.fibre_angle.value_or(0)));
  for (const std::optional<Formula>& formula : {fluid.viscosity_law, solid.energy}) {
    if (formula) key += fmt::format("{} {}", formula->text(), formula->constants());
  }
  return key;
}

/// A study loads one case for each level, and a solver for each frame. So the last few are kept.
std::shared_ptr<const PeristalticTables> solved(const Parameters& parameters) {
  constexpr std::size_t most_kept = 3;
  static std::mutex mutex;
  static std::deque<std::pair<std::string, std::shared_ptr<const PeristalticTables>>> kept;
  const std::string key = problem_key(parameters);
  const std::scoped_lock lock(mutex);
  for (const auto& [known, tables] : kept) {
    if (known == key) return tables;
  }
  kept.emplace_back(key, std::make_shared<const PeristalticTables>(parameters));
  if (kept.size() > most_kept) kept.pop_front();
  return kept.back().second;
}

/// Returns a bound on each harmonic's amplitude, over all points and components of a field.
std::vector<double> harmonic_amplitudes(const SpectralGrid& grid, const GridField& field) {
  std::vector<double> amplitudes(grid.size.harmonics + 1);
  for (const Dense<Precise>& component : field) {
    const Dense<double> terms(component * grid.to_harmonics);
    for (std::size_t i = 0; i < terms.rows; ++i) {
      for (std::size_t n = 0; n < amplitudes.size(); ++n)
        amplitudes[n] =
            std::max(amplitudes[n], std::hypot(terms[i][2 * n], n > 0 ? terms[i][2 * n - 1] : 0));
    }
  }
  return amplitudes;
}

}  // namespace

PeristalticFamily::PeristalticFamily(const Parameters& parameters, Warnings& warnings)
    : parameters_(parameters),
      wave_(parameters.peristaltic.value_or(Peristaltic{})),
      tables_(solved(parameters)) {
  const auto& [fields, accuracy] = tables_->solution;
  if (accuracy > intended_accuracy) {
    warnings.push_back(fmt::format(
        "the peristaltic solution is known only to {:.1g} of each field's peak, and not to {}",
        accuracy, intended_accuracy));
  }
  const GridField displacement = fields.field(Region::solid, Field::displacement);
  const auto bound = [&](std::size_t c) {
    constexpr double between_points = 1.02;
    const auto [low, high] = std::ranges::minmax(displacement[c].values);
    return between_points * static_cast<double>(std::max(-low, high));
  };
  excursion_ = {bound(0), bound(1)};
}

double PeristalticFamily::phase_at(double z, double time) const {
  return 2 * std::numbers::pi *
         (z / wavelength_of(parameters_) - std::remainder(time, wave_.period) / wave_.period);
}

std::unique_ptr<const Instant> PeristalticFamily::at(Region region, double time,
                                                     Conventions conventions) const {
  return std::make_unique<PeristalticInstant>(parameters_, *tables_, region, reach(region),
                                              phase_at(0, time), conventions);
}

Range PeristalticFamily::reach(Region /*region*/) const {
  return {0, 3 * parameters_.geometry.outer};
}

std::optional<Spectrum> PeristalticFamily::spectrum(Region region, Field field, Frame frame,
                                                    double tolerance) const {
  // A point that is fixed in space leaves its region for a part of each period.
  if (frame == Frame::current) return std::nullopt;
  const GridFields& fields = tables_->solution.fields;
  std::vector<double> amplitudes = harmonic_amplitudes(fields.grid, fields.field(region, field));
  // The harmonics that are left out count twice, since they also alias those that are kept.
  double allowed = tolerance * std::ranges::max(amplitudes) / 2;
  while (amplitudes.size() > 2 && (allowed -= amplitudes.back()) > 0) amplitudes.pop_back();
  Spectrum kept;
  for (int n = 1; n < std::ssize(amplitudes); ++n) kept.harmonics.push_back(n);
  return kept;
}

Wavenumbers PeristalticFamily::wavenumbers(Region region) const {
  constexpr double overtones = 2;
  const Geometry& geometry = parameters_.geometry;
  const double k = 2 * std::numbers::pi / wavelength_of(parameters_);
  const double of_shear =
      shear_wavenumber(parameters_, region, 2 * std::numbers::pi / wave_.period);
  const bool is_fluid = region == Region::fluid;
  return {.along = overtones * k,
          .across = std::max(
              {2 / (is_fluid ? geometry.inner : geometry.outer - geometry.inner), k, of_shear}),
          .decay = is_fluid ? of_shear : 0};
}

CrossSection PeristalticFamily::cross_section(double z, double time) const {
  const double phase = phase_at(z, time);
  const Pack interface = tables_->interface.at(phase);
  return {parameters_.geometry.inner / interface.lane[1],
          parameters_.geometry.outer + wave_.amplitude * std::sin(phase), interface.lane[2]};
}

Drive PeristalticFamily::drive(double time) const {
  return {.outer_displacement = [this, time](double z) {
    return wave_.amplitude * std::sin(phase_at(z, time));
  }};
}

Peaks PeristalticFamily::peaks() const { return sampled_peaks(*this, parameters_); }

std::optional<double> PeristalticFamily::accuracy() const { return tables_->solution.accuracy; }

double PeristalticFamily::smooth_margin(Region region) const {
  const Field motion = region == Region::fluid ? Field::velocity : Field::displacement;
  return std::min(tables_->of(region, {motion}).margin(),
                  tables_->of(region, {Field::pressure}).margin());
}

}  // namespace fsi_analytic
