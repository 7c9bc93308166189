#include "solution/shear/shear_family.hpp"

#include "solution/parameters.hpp"
#include "solution/phase.hpp"
#include "solution/shear/resonance.hpp"
#include "solution/shear/shear_instant.hpp"

namespace fsi_analytic {
namespace {

void require_tractable(const Parameters& parameters) {
  // Beyond these, a boundary layer or a wavelength is lost in the rounding of a coordinate.
  constexpr double max_womersley = 1e9;
  constexpr double max_phase_in_wall = 1e12;
  constexpr double max_pieces = 400'000;  // 200 MB of coefficients
  double pieces = 0;
  for (const Harmonic& harmonic : parameters.pressure_gradient.harmonics) {
    const double womersley =
        wavenumber(parameters, Region::fluid, harmonic.n) * parameters.geometry.inner;
    if (!(womersley <= max_womersley)) {
      refuse(
          "the Womersley number is {:.3g}, above the limit of {:g}; check the units of "
          "fluid.density and fluid.viscosity",
          womersley, max_womersley);
    }
    pieces += count_pieces(parameters, harmonic.n);
    const double phase =
        wavenumber(parameters, Region::solid, harmonic.n) * parameters.geometry.outer;
    if (!(pieces <= max_pieces) || phase > max_phase_in_wall) {
      refuse(
          "the wall holds too many shear waves (the limit is {:g} polynomial pieces over all "
          "harmonics, six to a wavelength); check the units of solid.density and "
          "solid.shear_modulus, or use fewer pressure_gradient.harmonics",
          max_pieces);
    }
  }
}

/// A bound on |w| (part 0) or |w'| (part 1) within the pieces.
double bound(const Profile& profile, std::size_t part, const Range& where) {
  double largest = 0;
  for (const Profile::Piece& piece : profile.pieces) {
    const double x = std::min(0.5, where.width() * profile.scale);
    if (std::abs(piece.centre - where.middle()) > where.width() / 2 + 0.5 / profile.scale) continue;
    double sum = 0;
    for (std::size_t k = Profile::terms; k-- > 0;) {
      sum = sum * x +
            std::hypot(piece.coefficients[k][2 * part], piece.coefficients[k][2 * part + 1]);
    }
    if (!(sum <= largest)) largest = sum;  // Keeps a NaN.
  }
  return largest;
}

void require_no_overflow(const Mode& mode, const Parameters& parameters) {
  constexpr double max_size = 1e100;  // Stresses are products of up to three such sizes.
  const Range fluid{0, parameters.geometry.inner};
  const Range wall{parameters.geometry.inner, parameters.geometry.outer};
  const double omega = angular_frequency(parameters, mode.harmonic.n);
  const double displacement = bound(mode.displacement, 0, wall);
  for (const double size :
       {1.0, displacement, displacement * omega * omega, bound(mode.displacement, 1, wall),
        bound(mode.velocity, 0, fluid) * std::max(omega, 1.0)}) {
    if (std::abs(mode.harmonic.amplitude) * size < max_size) continue;
    refuse(
        "pressure_gradient has amplitude {}, with which the fields exceed 1e100; check the units",
        mode.harmonic.amplitude);
  }
}

/// A case with no amplitude at all keeps the scales of the harmonics that it lists.
Range driven_harmonics(const std::vector<Harmonic>& harmonics) {
  const bool at_rest =
      std::ranges::count(harmonics, 0.0, &Harmonic::amplitude) == std::ssize(harmonics);
  Range range;
  for (const Harmonic& harmonic : harmonics) {
    if (harmonic.n > 0 && (harmonic.amplitude != 0 || at_rest)) range.add(harmonic.n);
  }
  return range.empty() ? Range{0, 0} : range;
}

}  // namespace

ShearFamily::ShearFamily(const Parameters& given, Warnings& warnings)
    : parameters(given),
      placement(given),
      driven(driven_harmonics(given.pressure_gradient.harmonics)) {
  require_tractable(parameters);
  warnings = check_resonance(parameters);
  const Geometry& geometry = parameters.geometry;
  reaches.fill({0, 2 * geometry.outer});
  for (const Harmonic& harmonic : parameters.pressure_gradient.harmonics) {
    if (harmonic.amplitude == 0) continue;
    const Mode& mode = modes.emplace_back(solve_mode(parameters, harmonic));
    require_no_overflow(mode, parameters);
    for (const Region region : both_regions) {
      Range& range = reaches[slot(region)];
      range = {std::max(range.low, mode.profile(region).reach.low),
               std::min(range.high, mode.profile(region).reach.high)};
    }
    displacement_bound += std::abs(harmonic.amplitude) *
                          bound(mode.displacement, 0, {geometry.inner, geometry.outer});
  }
}

std::complex<double> ShearFamily::forcing(const Harmonic& harmonic, double time) const {
  return harmonic.amplitude * std::polar(1.0, harmonic.phase) *
         phase_factor(harmonic.n, time, period());
}

std::unique_ptr<const Instant> ShearFamily::at(Region region, double time,
                                               Conventions conventions) const {
  return std::make_unique<ShearInstant>(*this, region, time, conventions);
}

std::optional<Spectrum> ShearFamily::spectrum(Region region, Field field, Frame frame,
                                              double /*tolerance*/) const {
  Spectrum result;
  for (const Mode& mode : modes) result.harmonics.push_back(mode.harmonic.n);
  const bool holds_pressure = field == Field::pressure || field == Field::pressure_gradient ||
                              field == Field::stress || field == Field::piola_stress;
  if (!holds_pressure || !is_geometrically_nonlinear(parameters)) return result;
  if (region == Region::solid) {
    // The pressure holds u G and u'², and the Piola stress holds the pressure times u'.
    result.degree = field == Field::piola_stress ? 3 : 2;
  } else if (frame == Frame::current) {
    result.degree = 2;  // The outlet has moved by u(Hi), which multiplies G.
  }
  return result;
}

Wavenumbers ShearFamily::wavenumbers(Region region) const {
  return {.across = wavenumber(parameters, region, highest_harmonic()),
          .decay = region == Region::fluid ? wavenumber(parameters, region, lowest_harmonic()) : 0};
}

CrossSection ShearFamily::cross_section(double /*z*/, double /*time*/) const {
  return {parameters.geometry.inner, parameters.geometry.outer};
}

Drive ShearFamily::drive(double time) const {
  double drop = 0;
  for (const auto& [n, amplitude, phase] : parameters.pressure_gradient.harmonics)
    drop += amplitude * std::cos(angular_frequency(parameters, n) * time + phase);
  if (parameters.pressure_gradient.as_body_force) drop = 0;
  return {.outer_wall_rests = true, .pressure_drop = parameters.geometry.length * drop};
}

std::vector<double> ShearFamily::resonant_periods() const {
  std::vector<double> periods;
  for (const Mode& mode : modes)
    std::ranges::copy(nearest_resonances(parameters, mode.harmonic.n), std::back_inserter(periods));
  std::ranges::sort(periods, {},
                    [&](double other) { return std::abs(std::log(other / period())); });
  periods.resize(std::min<std::size_t>(periods.size(), 2));
  return periods;
}

}  // namespace fsi_analytic
