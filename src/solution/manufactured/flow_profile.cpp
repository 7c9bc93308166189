#include "solution/manufactured/flow_profile.hpp"

#include <algorithm>
#include <numbers>

#include "support/dual.hpp"

namespace fsi_analytic {
namespace {

/// A series in the angle k z, with its derivative in time.
using Along = Dual<Series, 1>;
using AlongVector = MeridianVector<Along>;

Along dot_product(const AlongVector& a, const AlongVector& b) { return a.z * b.z + a.s * b.s; }

/// From an envelope and its rate.
Modes<Along> modes_about(double centre, std::complex<double> envelope, std::complex<double> rate) {
  Series cosine;
  Series sine;
  std::complex<double> term = std::polar(1.0, centre);
  for (std::size_t n = 0; n < Series::terms; ++n) {
    cosine.c[n] = term.real();
    sine.c[n] = term.imag();
    term = std::complex(-term.imag(), term.real()) / static_cast<double>(n + 1);
  }
  const auto real_times = [&](const Series& x) {
    return Along{envelope.real() * x, {rate.real() * x}};
  };
  const auto imag_times = [&](const Series& x) {
    return Along{envelope.imag() * x, {rate.imag() * x}};
  };
  return {real_times(cosine), real_times(sine), imag_times(cosine), imag_times(sine)};
}

/// The wall where xi = 0.
struct WallSurface {
  WallSurface(const Bulge& b, const Envelope& envelope, const Modes<Along>& modes,
              const Modes<Along>& rates) {
    const Along bulge = modes.bulge();
    const Along rise = b.tube ? bulge / (1.0 + pow(1.0 + bulge, 0.5)) : bulge;  // h / Hi - 1
    const Along hoop = b.tube ? rise : Along{};
    h = b.inner * (1.0 + rise);

    // S's derivatives by z, s and t; those of xi are the same times `depth_per_distance`.
    const Along thickening = modes.thickening(b);
    const Along thinning = 1.0 / (1.0 + thickening);
    const double height = b.tube ? b.inner / 2 : b.inner;  // A(Hi) / A'(Hi)
    const AlongVector origin{(-height * b.k) * (modes.crest() * thinning), (1.0 + hoop) * thinning};
    const Along origin_rate = -height * (rates.bulge() * thinning);
    const double depth_per_distance = b.inner_area / (height * b.wall_area);
    const Along shear = (2 * b.thickness * depth_per_distance) *
                        Along{Series{{envelope[0].imag()}}, {Series{{envelope[1].imag()}}}};

    const MeridianTensor<Along> gradient = undeformed_gradient(
        MeridianTensor<Along>{modes.cos_cos + shear * origin.z, shear * origin.s, -origin.z,
                              (thickening - hoop) * thinning, hoop / (1.0 + hoop)});
    velocity = plus_identity(gradient, 1.0) *
               AlongVector{(1 / b.k) * rates.cos_sin + shear * origin_rate, -origin_rate};

    const Solid& solid = b.parameters.solid;
    stress =
        cauchy_stress(solid, Strain<MeridianTensor<Along>, Along>{gradient, modes.j_minus_1(b)});
    if (!is_compressible(solid))
      stress = plus_identity(stress, solid.shear_modulus * modes.counter());
    slope = (height * b.k) * (modes.crest() / (1.0 + hoop));
  }

  Along h;
  Along slope;  ///< dh/dz
  AlongVector velocity;
  MeridianTensor<Along> stress;
};

}  // namespace

FlowProfile flow_profile(const Bulge& bulge, const Envelope& envelope, double centre) {
  const double n = bulge.tube ? 2 : 1;
  const double viscosity = bulge.parameters.fluid.viscosity;
  const Modes<Along> modes = modes_about(centre, envelope[0], envelope[1]);
  const Modes<Along> rates = modes_about(centre, envelope[1], envelope[2]);
  const WallSurface wall(bulge, envelope, modes, rates);
  const Along per_h = 1.0 / wall.h;

  const Along cosine = pow(1.0 + wall.slope * wall.slope, -0.5);
  const AlongVector tangent{cosine, wall.slope * cosine};
  const AlongVector normal{-tangent.s, tangent.z};
  const auto by_arc = [&](const Along& x) {
    return bulge.k * (cosine * Along{x.value.derivative(), {x.slopes[0].derivative()}});
  };
  const AlongVector change{by_arc(wall.velocity.z), by_arc(wall.velocity.s)};
  const AlongVector traction = wall.stress * normal;
  const Along strain_rate = -dot_product(tangent, change) - (n - 1) * (wall.velocity.s * per_h);
  const Along shear_rate =
      (1 / viscosity) * dot_product(tangent, traction) - dot_product(normal, change);

  // Of v_z = c0 + c1 (s/h)² + c2 (s/h)⁴: its value and h dv_z/ds on the interface, and its mean.
  const Along& edge = wall.velocity.z;
  const Along steepness = wall.h * (tangent.s * change.z +
                                    normal.s * (shear_rate * tangent.z + strain_rate * normal.z));
  const double a = std::abs(envelope[0]);
  const double a_rate = a > 0 ? std::real(envelope[1] * std::conj(envelope[0] / a)) : 0;
  const Along mean =
      (1 / bulge.k) * ((rates.crest() + bulge.omega * Along{Series{{a}}, {Series{{a_rate}}}}) /
                       (1.0 + modes.bulge()));
  const Along c2 = ((n + 4) / 8) * (steepness - (n + 2) * (edge - mean));
  const Along c1 = 0.5 * steepness - 2 * c2;

  const Along per_square = per_h * per_h;
  const std::array b{edge - c1 - c2, c1 * per_square, c2 * (per_square * per_square)};
  const Along extra = bulge.parameters.solid.shear_modulus * modes.crest();
  const Series p0 = ((2 * viscosity) * strain_rate - dot_product(normal, traction) + extra).value;
  const Series p1 = -1.0 * (extra.value * per_square.value);

  FlowProfile profile;
  for (std::size_t i = 0; i < FlowProfile::terms; ++i) {
    profile.flow[i] = {b[0].value.c[i], b[1].value.c[i], b[2].value.c[i], p0.c[i]};
    profile.rate[i] = {b[0].slopes[0].c[i], b[1].slopes[0].c[i], b[2].slopes[0].c[i], p1.c[i]};
  }
  return profile;
}

double profile_pieces(const Bulge& bulge) {
  // The series converge up to the complex angle at which a cos(kz) = 1, or dh/dz = i.
  constexpr double nearest_pole = 1.3;  // acosh(1 / 0.5)
  constexpr double share_of_radius =
      0.06;  // Its 16th power, times 16³ for three derivatives, is 1e-16.
  const double amplitude = bulge.parameters.manufactured.value_or(Manufactured{}).amplitude;
  const double radius =
      std::min(nearest_pole, std::asinh(1 / (1.5 * bulge.k * bulge.inner * amplitude)));
  return std::ceil(std::numbers::pi / (share_of_radius * radius));
}

}  // namespace fsi_analytic
