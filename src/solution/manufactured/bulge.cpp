#include "solution/manufactured/bulge.hpp"

#include <numbers>

#include "solution/phase.hpp"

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
