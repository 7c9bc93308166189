#include "solution/model.hpp"

#include <boost/math/special_functions/cos_pi.hpp>
#include <boost/math/special_functions/sin_pi.hpp>

#include "solution/parameters.hpp"
#include "solution/resonance.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

const Parameters& validated(const Parameters& parameters) {
  validate(parameters);
  constexpr double max_womersley = 1e9;
  constexpr double max_pieces = 400'000;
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
    if (!(pieces <= max_pieces) ||
        wavenumber(parameters, Region::solid, harmonic.n) * parameters.geometry.outer > 1e12) {
      refuse(
          "the wall holds too many shear waves (the limit is {:g} polynomial pieces over all "
          "harmonics, six to a wavelength); check the units of solid.density and "
          "solid.shear_modulus, or use fewer pressure_gradient.harmonics",
          max_pieces);
    }
  }
  return parameters;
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

}  // namespace

Model::Model(const Parameters& given)
    : parameters(validated(given)), placement(parameters), warnings(check_resonance(parameters)) {
  const Geometry& geometry = parameters.geometry;
  const Range wall{geometry.inner, geometry.outer};
  reach.fill({0, 2 * geometry.outer});
  for (const Harmonic& harmonic : parameters.pressure_gradient.harmonics) {
    if (harmonic.amplitude == 0) continue;
    const Mode& mode = modes.emplace_back(solve_mode(parameters, harmonic));

    for (const Region region : both_regions) {
      Range& range = reach[slot(region)];
      range = {std::max(range.low, profile_of(mode, region).reach.low),
               std::min(range.high, profile_of(mode, region).reach.high)};
    }
    const double amplitude = std::abs(harmonic.amplitude);
    const double omega = angular_frequency(parameters, harmonic.n);
    const double displacement = amplitude * bound(mode.displacement, 0, wall);
    displacement_bound += displacement;
    // Stresses are products of up to three of these.
    for (const double size :
         {amplitude, displacement, displacement * omega * omega,
          amplitude * bound(mode.displacement, 1, wall),
          amplitude * bound(mode.velocity, 0, {0, geometry.inner}) * std::max(omega, 1.0)}) {
      if (!(size < 1e100)) {
        refuse(
            "pressure_gradient has amplitude {}, with which the fields exceed 1e100; check the "
            "units",
            harmonic.amplitude);
      }
    }
  }
}

std::complex<double> Model::forcing(const Harmonic& harmonic, double time) const {
  // fmod is exact, and fma recovers what the product loses.
  const double period = parameters.pressure_gradient.period;
  const double within_period = std::fmod(time, period);
  const double product = harmonic.n * within_period;
  const double half_turns =
      2 * (std::fmod(product, period) + std::fma(harmonic.n, within_period, -product)) / period;
  return harmonic.amplitude * std::polar(1.0, harmonic.phase) *
         std::complex(boost::math::cos_pi(half_turns), boost::math::sin_pi(half_turns));
}

void Model::require_within_reach(Region region, double distance) const {
  const Range& range = reach[slot(region)];
  if (range.low <= distance && distance <= range.high) return;
  const Geometry& geometry = parameters.geometry;
  const bool fluid = region == Region::fluid;
  refuse(
      "a point at distance {:.9g} from the axis is too far outside the {} ({} to {}) to continue "
      "its solution there",
      distance, name(region), fluid ? 0 : geometry.inner, fluid ? geometry.inner : geometry.outer);
}

}  // namespace fsi_analytic
