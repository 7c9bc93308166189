// A wave's profiles. Every field is the real part of a profile times exp(i (w t - k z)).
//
// U and W are the axial and radial displacement (in the fluid, the velocity over i w), T = σ_sz and
// N = σ_ss. The fluid has G = i w mu_f and chi = 1, the wall G = mu and chi = nu / (1 - nu). With
// m = 1 in a tube and 0 in a channel,
//
//     U' = T / G + i k W
//     W' = -chi (-i k U + m W / s) + (1 - chi) N / (2 G)
//     T' = -rho w² U + i k σ_zz - m T / s             σ_zz = N - 2 G (W' + i k U)
//     N' = -rho w² W + i k T - m (N - σ_θθ) / s       σ_θθ = N - 2 G (W' - W / s)
//
// Closed forms degenerate without inertia or at nu = 1/2. Power series do not.
#pragma once

#include <array>

#include "solution/parameters.hpp"

namespace fsi_analytic {

template <class Complex>
struct WaveState {
  Complex u{};
  Complex w{};
  Complex t{};
  Complex n{};

  template <class Factor>
  friend WaveState operator*(const Factor& c, const WaveState& y) {
    return {c * y.u, c * y.w, c * y.t, c * y.n};
  }
  friend WaveState operator+(const WaveState& a, const WaveState& b) {
    return {a.u + b.u, a.w + b.w, a.t + b.t, a.n + b.n};
  }
};

/// The system in one region.
template <class Complex>
class RadialSystem {
 public:
  using Real = typename Complex::value_type;
  using State = WaveState<Complex>;
  /// A step is at most one over the highest wavenumber and a twelfth of the wall's radius, so the
  /// first term left out is below 1e-30.
  static constexpr int terms = 30;
  using Series = std::array<State, terms>;

  RadialSystem(const Parameters& parameters, Region region, const Real& omega, const Complex& k)
      : tube_(parameters.dimension == 3),
        ik_(Complex(0, 1) * k),
        g_(region == Region::fluid ? Complex(0, omega * parameters.fluid.viscosity)
                                   : Complex(parameters.solid.shear_modulus)),
        compliance_(Real(1) / g_),
        mass_(omega * omega * inertia(parameters, region)) {
    const Real nu = parameters.solid.poisson_ratio;
    if (region == Region::solid) chi_ = nu / (1 - nu);
  }

  /// In powers of (s - centre) / unit. On the axis, W and T must be 0.
  [[nodiscard]] Series expand(const State& start, const Real& centre, const Real& unit) const {
    if (tube_ && centre == 0) return expand_on_axis(start, unit);
    const Real curvature = tube_ ? Real(1 / centre) : Real(0);
    // The terms of f / s follow from those of f, since (centre + unit x) (f / s) = f.
    const auto next_over_s = [&](const Complex& f, const Complex& before) {
      return Complex(curvature * (f - unit * before));
    };
    Series series{start};
    Complex hoop;   // W / s
    Complex shear;  // T / s
    Complex bend;   // (W' - W / s) / s
    for (int i = 0; i + 1 < terms; ++i) {
      const State& y = series[i];
      hoop = next_over_s(y.w, hoop);
      shear = next_over_s(y.t, shear);
      const Complex w_slope = chi_ * (ik_ * y.u - hoop) + Real((1 - chi_) / 2) * compliance_ * y.n;
      bend = next_over_s(w_slope - hoop, bend);
      series[i + 1] =
          Real(unit / (i + 1)) * State{u_slope(y), w_slope, axial_load(y, w_slope) - shear,
                                       radial_load(y) - Real(2) * g_ * bend};
    }
    return series;
  }

  /// -tr(σ) / 3
  [[nodiscard]] Complex pressure(const State& y, const Complex& w_slope,
                                 const Complex& hoop) const {
    return Real(2) * g_ * (w_slope - (w_slope - ik_ * y.u + hoop) / Real(3)) - y.n;
  }

 private:
  [[nodiscard]] Complex u_slope(const State& y) const { return compliance_ * y.t + ik_ * y.w; }
  /// T' + m T / s
  [[nodiscard]] Complex axial_load(const State& y, const Complex& w_slope) const {
    return ik_ * (y.n - Real(2) * g_ * (w_slope + ik_ * y.u)) - mass_ * y.u;
  }
  /// N' + m (N - σ_θθ) / s
  [[nodiscard]] Complex radial_load(const State& y) const { return ik_ * y.t - mass_ * y.w; }

  /// Of a tube's fluid. There a division by s lowers the power by one.
  [[nodiscard]] Series expand_on_axis(const State& start, const Real& unit) const {
    Series series{start};
    for (int i = 0; i + 1 < terms; ++i) {
      const State& y = series[i];
      State& next = series[i + 1];
      next.u = Real(unit / (i + 1)) * u_slope(y);
      next.w = Real(unit / (i + 2)) * ik_ * y.u;
      next.t = Real(unit / (i + 2)) * axial_load(y, Real((i + 1) / unit) * next.w);
      next.n = Real(unit / (i + 1)) * radial_load(y) - Real(Real(2) / (i + 3)) * g_ * ik_ * next.u;
    }
    return series;
  }

  bool tube_;
  Complex ik_;
  Complex g_;
  Complex compliance_;  ///< 1 / G
  Real mass_;           ///< rho w²
  Real chi_ = 1;
};

template <class Complex, std::size_t Terms>
WaveState<Complex> sum_at(const std::array<WaveState<Complex>, Terms>& series,
                          const typename Complex::value_type& x) {
  WaveState<Complex> sum;
  for (std::size_t i = Terms; i-- > 0;) sum = x * sum + series[i];
  return sum;
}

}  // namespace fsi_analytic
