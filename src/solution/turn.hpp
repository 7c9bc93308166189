// exp(i x) without a branch or a call, so that loops over points vectorise.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

namespace fsi_analytic {

/// 1 / n! for every other n, from First.
template <int First>
inline constexpr std::array<double, 8> inverse_factorials = [] {
  std::array<double, 8> terms{1};
  for (int i = 1; i < 8; ++i) terms[i] = terms[i - 1] / ((2 * i + First) * (2 * i + First - 1));
  return terms;
}();

/// exp(i x) for |x| up to 0.6, where the first terms left out are below 2e-17.
inline std::complex<double> small_turn(double x) {
  // In parts, which the processor works on side by side.
  const double u = x * x;
  const double u2 = u * u;
  const double u4 = u2 * u2;
  const auto series = [&](const std::array<double, 8>& c) {
    return (c[0] - c[1] * u) + u2 * (c[2] - c[3] * u) +
           u4 * ((c[4] - c[5] * u) + u2 * (c[6] - c[7] * u));
  };
  return {series(inverse_factorials<0>), x * series(inverse_factorials<1>)};
}

/// Without std::complex's care for infinities, which is slow.
inline std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// It errs by a few roundings, or by that of x itself.
inline std::complex<double> turn_by(double x) {
  constexpr double quarter =
      1.57079632673412561417;  // 33 bits of pi / 2, so that multiples are exact
  constexpr double rest = 6.07710050650619224932e-11;
  const double quarters = std::nearbyint(x * (2 / std::numbers::pi));
  const std::complex<double> half = small_turn(0.5 * ((x - quarters * quarter) - quarters * rest));
  const double m = quarters - 4 * std::nearbyint(0.25 * quarters);  // From -2 to 2
  return times(times(half, half), {1 - std::abs(m), m * (2 - std::abs(m))});
}

}  // namespace fsi_analytic
