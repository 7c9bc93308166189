#include "solution/manufactured/bulge.hpp"

#include <numbers>

#include "solution/phase.hpp"

namespace fsi_analytic {
namespace {

/// 1 / n! for every other n, from First.
template <int First>
constexpr std::array<double, 8> inverse_factorials = [] {
  std::array<double, 8> terms{1};
  for (int i = 1; i < 8; ++i) terms[i] = terms[i - 1] / ((2 * i + First) * (2 * i + First - 1));
  return terms;
}();

/// exp(i x) for |x| up to 0.6, where the first terms left out are below 2e-17.
std::complex<double> small_turn(double x) {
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
std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

Bulge::Bulge(const Parameters& given)
    : parameters(given),
      placement(given),
      tube(placement.tube),
      inner(given.geometry.inner),
      thickness(given.geometry.outer - inner),
      inner_area(area(inner)),
      wall_area(tube ? thickness * (inner + thickness / 2) : thickness),
      k(2 * std::numbers::pi / given.geometry.length),
      omega(2 * std::numbers::pi / period_of(given)),
      compressibility(1 - 2 * given.solid.poisson_ratio) {}

Envelope envelope_at(const Bulge& bulge, double time) {
  const auto [period, amplitude] = bulge.parameters.manufactured.value_or(Manufactured{});
  const double w = bulge.omega;
  const std::complex<double> half = phase_factor(1, time, 2 * period);
  const double sine = half.imag();
  const double cosine = half.real();
  const double a = amplitude * sine * sine * sine * sine;
  const double rate = 2 * amplitude * w * sine * sine * sine * cosine;
  const double acceleration = amplitude * w * w * sine * sine * (3 * cosine * cosine - sine * sine);
  const std::complex<double> turn = phase_factor(1, time, period);
  return {a * turn, std::complex(rate, w * a) * turn,
          std::complex(acceleration - w * w * a, 2 * w * rate) * turn};
}

std::complex<double> invert_stretch(double k_times_g, double eccentricity) {
  // Halley's method for the angle d = k (z - g), which solves d = e sin(k g + d) with |e| <= 1/2.
  const std::complex<double> start = std::polar(1.0, k_times_g);
  std::complex<double> turn = start;
  double angle = 0;
  const auto next_step = [&] {
    const double miss = angle - eccentricity * turn.imag();
    const double slope = 1 - eccentricity * turn.real();
    return -miss * slope / (slope * slope - 0.5 * miss * eccentricity * turn.imag());
  };
  for (int iteration = 0; iteration < 2; ++iteration) {
    angle += next_step();
    turn = times(start, small_turn(angle));
  }
  const double step = next_step();  // Below 1e-5, and what it leaves is below rounding.
  return times(turn, {1 - 0.5 * step * step, step});
}

}  // namespace fsi_analytic
