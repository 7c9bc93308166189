#include "solution/manufactured/flow_profile.hpp"

#include <algorithm>
#include <numbers>

#include "support/dual.hpp"

namespace fsi_analytic {
namespace {

/// A quantity on the interface: its Taylor series in the angle k z, and that of its time
/// derivative.
using Expansion = Dual<TaylorSeries, 1>;
using ExpansionVector = MeridianVector<Expansion>;

Expansion dot_product(const ExpansionVector& a, const ExpansionVector& b) {
  return a.z * b.z + a.s * b.s;
}

/// Expands f(t) g(z) from f, df/dt and the series of g, which is 1 by default.
Expansion separable(double f, double f_rate, const TaylorSeries& g = {{1}}) {
  return {f * g, {f_rate * g}};
}

/// Expands the modes about k z = `centre`, given a exp(i w t) and its time derivative. The nth
/// Taylor coefficient of exp(i k z) is iⁿ exp(i centre) / n!.
Modes<Expansion> modes_about(double centre, std::complex<double> envelope,
                             std::complex<double> rate) {
  TaylorSeries cosine;
  TaylorSeries sine;
  std::complex<double> term = std::polar(1.0, centre);
  for (std::size_t n = 0; n < TaylorSeries::terms; ++n) {
    cosine.c[n] = term.real();
    sine.c[n] = term.imag();
    term = std::complex(-term.imag(), term.real()) / static_cast<double>(n + 1);
  }
  return {separable(envelope.real(), rate.real(), cosine),
          separable(envelope.real(), rate.real(), sine),
          separable(envelope.imag(), rate.imag(), cosine),
          separable(envelope.imag(), rate.imag(), sine)};
}

/// The wall's state on the interface, where xi = 0, s = h and S = Hi.
struct WallSurface {
  Expansion h;
  Expansion slope;  ///< dh/dz
  ExpansionVector velocity;
  MeridianTensor<Expansion> stress;
};

/// Differentiates the wall's map on the interface. `rates` are the time derivatives of `modes`.
WallSurface wall_surface(const Bulge& b, const Envelope& envelope, const Modes<Expansion>& modes,
                         const Modes<Expansion>& rates) {
  // With beta = a sin(kz - wt), the interface has (h / Hi)^n = 1 + beta. Its hoop strain is
  // A'(h) / A'(Hi) - 1, which is h / Hi - 1 in a tube and 0 in a channel.
  const Expansion beta = modes.bulge();
  const Expansion rise = b.tube ? beta / (1.0 + pow(1.0 + beta, 0.5)) : beta;  // h / Hi - 1
  const Expansion hoop = b.tube ? rise : Expansion{};

  // Let W = (A(Ho) - A(Hi)) (1 + thickening), and l = A(Hi) / A'(Hi) = Hi / n. Then the map
  // A(S) = A(Hi) + (A(s) - A(h)) / (1 + thickening) has, at s = h, the differential
  //   dS = ((1 + hoop) ds - l dbeta) / (1 + thickening).
  // The code writes s0 for S, and s0_z, s0_s and s0_t for its derivatives.
  const Expansion thickening = modes.thickening(b);
  const Expansion thinning = 1.0 / (1.0 + thickening);
  const double l = b.tube ? b.inner / 2 : b.inner;
  const Expansion s0_z = (-l * b.k) * (modes.crest() * thinning);
  const Expansion s0_s = (1.0 + hoop) * thinning;
  const Expansion s0_t = -l * (rates.bulge() * thinning);

  // The displacement is u_s = s - S and u_z = a/k sin(kz) cos(wt) + a (Ho - Hi) sin(2 xi) sin(wt).
  // At xi = 0 the differential of the last term is `shear` times dS.
  const double dxi_ds0 = b.inner_area / (l * b.wall_area);
  const Expansion shear =
      (2 * b.thickness * dxi_ds0) * separable(envelope[0].imag(), envelope[1].imag());
  const MeridianTensor<Expansion> grad_u{modes.cos_cos + shear * s0_z, shear * s0_s, -s0_z,
                                         (thickening - hoop) * thinning, hoop / (1.0 + hoop)};
  const ExpansionVector du_dt{(1 / b.k) * rates.cos_sin + shear * s0_t, -s0_t};

  // These derivatives are at a fixed deformed position, so F = (I - grad u)⁻¹ and v = F du/dt.
  const Strain<MeridianTensor<Expansion>, Expansion> strain{undeformed_gradient(grad_u),
                                                            modes.j_minus_1(b)};
  const Solid& solid = b.parameters.solid;
  MeridianTensor<Expansion> stress = cauchy_stress(solid, strain);
  if (!is_compressible(solid))  // Its pressure is -mu c cos xi.
    stress = plus_identity(stress, solid.shear_modulus * modes.counter());
  return {.h = b.inner * (1.0 + rise),
          .slope = (l * b.k) * (modes.crest() / (1.0 + hoop)),
          .velocity = plus_identity(strain.h, 1.0) * du_dt,
          .stress = stress};
}

/// Returns the mean of v_z over the cross-section, Q / A(h). The fluid keeps its volume, so the
/// flux obeys dQ/dz = -dA(h)/dt. That leaves a function of time free, for which we choose w a in
///   Q = A(Hi) / k (d/dt [a cos(kz - wt)] + w a).
Expansion mean_velocity(const Bulge& b, const Envelope& envelope, const Modes<Expansion>& modes,
                        const Modes<Expansion>& rates) {
  const double a = std::abs(envelope[0]);
  const double a_rate = a > 0 ? std::real(envelope[1] * std::conj(envelope[0] / a)) : 0;
  return (1 / b.k) * ((rates.crest() + b.omega * separable(a, a_rate)) / (1.0 + modes.bulge()));
}

}  // namespace

FlowProfile flow_profile(const Bulge& bulge, const Envelope& envelope, double centre) {
  const double n = bulge.tube ? 2 : 1;
  const double viscosity = bulge.parameters.fluid.viscosity;
  const Modes<Expansion> modes = modes_about(centre, envelope[0], envelope[1]);
  const Modes<Expansion> rates = modes_about(centre, envelope[1], envelope[2]);
  const WallSurface wall = wall_surface(bulge, envelope, modes, rates);
  const Expansion per_h = 1.0 / wall.h;

  // The unit tangent is tau, and the unit normal into the wall is nu. The fluid sticks to the wall,
  // so dv/dtau is the derivative of the wall's velocity by arc length.
  const Expansion cosine = pow(1.0 + wall.slope * wall.slope, -0.5);
  const ExpansionVector tau{cosine, wall.slope * cosine};
  const ExpansionVector nu{-tau.s, tau.z};
  const auto by_arc_length = [&](const Expansion& x) {
    return bulge.k * (cosine * Expansion{x.value.derivative(), {x.slopes[0].derivative()}});
  };
  const ExpansionVector dv_dtau{by_arc_length(wall.velocity.z), by_arc_length(wall.velocity.s)};

  // Write dv/dnu = gamma tau + e nu. No divergence, and the wall's shear traction, give e and
  // gamma:
  //   tau·dv/dtau + e + (n - 1) v_s / h = 0,        mu_f (gamma + nu·dv/dtau) = tau·traction.
  const ExpansionVector traction = wall.stress * nu;
  const Expansion e = -dot_product(tau, dv_dtau) - (n - 1) * (wall.velocity.s * per_h);
  const Expansion gamma = (1 / viscosity) * dot_product(tau, traction) - dot_product(nu, dv_dtau);

  // Now v_z = c0 + c1 (s/h)² + c2 (s/h)⁴ has a known value, slope and mean:
  //   c0 + c1 + c2                       = edge
  //   2 c1 + 4 c2                        = h dv_z/ds, where d/ds = tau_s d/dtau + nu_s d/dnu
  //   c0 + n c1 / (n+2) + n c2 / (n+4)   = mean, which also makes v_s that of the wall.
  // Eliminating c0 and c1 leaves (n + 2) (edge - mean) = h dv_z/ds - 8 c2 / (n + 4).
  const Expansion& edge = wall.velocity.z;
  const Expansion h_dvz_ds = wall.h * (tau.s * dv_dtau.z + nu.s * (gamma * tau.z + e * nu.z));
  const Expansion mean = mean_velocity(bulge, envelope, modes, rates);
  const Expansion c2 = ((n + 4) / 8) * (h_dvz_ds - (n + 2) * (edge - mean));
  const Expansion c1 = 0.5 * h_dvz_ds - 2 * c2;
  const Expansion per_h2 = per_h * per_h;
  const std::array b{edge - c1 - c2, c1 * per_h2, c2 * (per_h2 * per_h2)};

  // The normal tractions balance if p = 2 mu_f e - nu·traction on the interface. So that p varies
  // across the flow too, we add mu a cos(kz - wt) (1 - s²/h²), which vanishes there.
  const Expansion added = bulge.parameters.solid.shear_modulus * modes.crest();
  const TaylorSeries p0 = ((2 * viscosity) * e - dot_product(nu, traction) + added).value;
  const TaylorSeries p1 = -1.0 * (added.value * per_h2.value);

  FlowProfile profile;
  for (std::size_t i = 0; i < FlowProfile::terms; ++i) {
    profile.flow[i] = {b[0].value.c[i], b[1].value.c[i], b[2].value.c[i], p0.c[i]};
    profile.rate[i] = {b[0].slopes[0].c[i], b[1].slopes[0].c[i], b[2].slopes[0].c[i], p1.c[i]};
  }
  return profile;
}

double profile_pieces(const Bulge& bulge) {
  // The series converge up to the nearest complex angle at which a denominator vanishes. That is
  // where a cos(kz) = 1, or where dh/dz = i; the slope's amplitude is taken as 1.5 k Hi a, for
  // safety.
  constexpr double nearest_pole = 1.3;  // acosh(1 / a) at the largest amplitude, 0.5
  const double amplitude = bulge.parameters.manufactured.value_or(Manufactured{}).amplitude;
  const double radius =
      std::min(nearest_pole, std::asinh(1 / (1.5 * bulge.k * bulge.inner * amplitude)));
  // A piece reaches this share of that radius from its centre. A third derivative keeps 16 terms,
  // so it errs by about 16³ times the share's 16th power, which is 1e-16.
  constexpr double share_of_radius = 0.06;
  return std::ceil(std::numbers::pi / (share_of_radius * radius));
}

}  // namespace fsi_analytic
