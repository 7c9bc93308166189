#include "solution/manufactured/bulge.hpp"

#include <numbers>

#include "solution/phase.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {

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

// Halley's method for the angle d = k (z - g), which solves d = e sin(k g + d) with |e| <= 1/2.
// Each stage has its own loop, since the processor cannot overlap passes as long as the whole.
FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void invert_stretch(
    const PointBlock::Column& __restrict k_times_g, double eccentricity, std::size_t count,
    ComplexColumn& __restrict along) {
  ComplexColumn start;
  PointBlock::Column angle;
  const auto next_step = [&](std::size_t i) {
    const double miss = angle[i] - eccentricity * along.imag[i];
    const double slope = 1 - eccentricity * along.real[i];
    return -miss * slope / (slope * slope - 0.5 * miss * eccentricity * along.imag[i]);
  };
  for (std::size_t i = 0; i < count; ++i) {
    start.set(i, turn_by(k_times_g[i]));
    along.set(i, start[i]);
    angle[i] = 0;
  }
  for (int iteration = 0; iteration < 2; ++iteration) {
    for (std::size_t i = 0; i < count; ++i) angle[i] += next_step(i);
    for (std::size_t i = 0; i < count; ++i) along.set(i, times(start[i], small_turn(angle[i])));
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double step = next_step(i);  // Below 1e-5, and what it leaves is below rounding.
    along.set(i, times(along[i], {1 - 0.5 * step * step, step}));
  }
}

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

}  // namespace fsi_analytic
