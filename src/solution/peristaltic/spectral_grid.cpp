#include "solution/peristaltic/spectral_grid.hpp"

#include <numbers>

#include "support/names.hpp"

namespace fsi_analytic {
namespace {

constexpr Precise precise_pi = std::numbers::pi_v<Precise>;

/// Returns the last `count` of `all` extreme points in a span.
std::vector<Precise> extreme_points(const Range& span, std::size_t all, std::size_t count) {
  std::vector<Precise> points;
  for (std::size_t i = all - count; i < all; ++i)
    points.push_back(std::lerp(Precise{span.low}, Precise{span.high},
                               (1 - std::cos(precise_pi * i / (all - 1))) / 2));
  return points;
}

}  // namespace

RadialBasis::RadialBasis(const std::vector<Precise>& nodes, const Range& span,
                         std::size_t first_degree, std::size_t stride)
    : span_(span) {
  for (std::size_t i = 0; i < nodes.size(); ++i) degrees_.push_back(first_degree + stride * i);
  to_coefficients = inverse_of(at(nodes));
}

// T(n + 1) = 2 x T(n) - T(n - 1), and the derivative of that.
Dense<Precise> RadialBasis::at(const std::vector<Precise>& distances, bool derivative) const {
  const Precise half_width = (Precise{span_.high} - span_.low) / 2;
  Dense<Precise> table(distances.size(), degrees_.size());
  for (std::size_t i = 0; i < distances.size(); ++i) {
    const Precise x = (distances[i] - span_.low) / half_width - 1;
    std::vector<Precise> values{1, x};
    std::vector<Precise> slopes{0, 1};
    for (std::size_t n = 1; n < degrees_.back(); ++n) {
      values.push_back(2 * x * values[n] - values[n - 1]);
      slopes.push_back(2 * values[n] + 2 * x * slopes[n] - slopes[n - 1]);
    }
    for (std::size_t j = 0; j < degrees_.size(); ++j)
      table[i][j] = derivative ? slopes[degrees_[j]] / half_width : values[degrees_[j]];
  }
  return table;
}

Dense<Precise> fourier_synthesis(std::size_t harmonics, const std::vector<Precise>& phases,
                                 bool derivative) {
  Dense<Precise> table(2 * harmonics + 1, phases.size());
  for (std::size_t j = 0; j < phases.size(); ++j) {
    table[0][j] = derivative ? 0 : 1;
    const std::complex<Precise> step = std::polar(Precise{1}, phases[j]);
    std::complex<Precise> turn = 1;
    for (std::size_t n = 1; n <= harmonics; ++n) {
      turn *= step;
      table[2 * n - 1][j] = derivative ? -turn.imag() * n : turn.real();
      table[2 * n][j] = derivative ? turn.real() * n : turn.imag();
    }
  }
  return table;
}

SpectralGrid::SpectralGrid(const Geometry& geometry, double wavenumber, const GridSize& wanted)
    : size(wanted) {
  const std::size_t count = 2 * size.harmonics + 1;
  for (std::size_t j = 0; j < count; ++j) phases.push_back(2 * precise_pi * j / count);
  const Dense<Precise> synthesis = fourier_synthesis(size.harmonics, phases);
  to_harmonics = tabulated<Precise>(count, count, [&](std::size_t j, std::size_t term) {
    return synthesis[term][j] * (term == 0 ? 1 : 2) / count;
  });
  precise.by_z = to_harmonics * fourier_synthesis(size.harmonics, phases, true);
  for (Precise& entry : precise.by_z.values) entry *= wavenumber;
  quick.by_z = Dense<double>(precise.by_z);

  const Range fluid{-geometry.inner, geometry.inner};
  const Range wall{geometry.inner, geometry.outer};
  const auto [in_fluid, in_wall] = size.points;
  distances = {extreme_points(fluid, 2 * in_fluid, in_fluid),
               extreme_points(wall, in_wall, in_wall)};
  bases_ = {{distances[0], fluid, 0, 2},
            {distances[0], fluid, 1, 2},
            {distances[1], wall, 0, 1},
            {inside(Region::fluid), fluid, 0, 2},
            {inside(Region::solid), wall, 0, 1}};
  for (const Region region : both_regions) {
    const std::size_t r = slot(region);
    for (const Parity parity : {Parity::even, Parity::odd}) {
      const RadialBasis& polynomials = basis(region, parity);
      precise.by_s[r][slot(parity)] =
          polynomials.at(distances[r], true) * polynomials.to_coefficients;
      quick.by_s[r][slot(parity)] = Dense<double>(precise.by_s[r][slot(parity)]);
    }
    precise.from_inside[r] =
        pressure_basis(region).at(distances[r]) * pressure_basis(region).to_coefficients;
    quick.from_inside[r] = Dense<double>(precise.from_inside[r]);
  }
  precise.to_axis = bases_[0].at({0}) * bases_[0].to_coefficients;
  quick.to_axis = Dense<double>(precise.to_axis);
}

const RadialBasis& SpectralGrid::basis(Region region, Parity parity) const {
  return bases_[region == Region::fluid ? slot(parity) : 2];
}

const RadialBasis& SpectralGrid::pressure_basis(Region region) const {
  return bases_[3 + slot(region)];
}

std::vector<Precise> SpectralGrid::inside(Region region) const {
  const std::vector<Precise>& all = distances[slot(region)];
  return {all.begin() + static_cast<std::ptrdiff_t>(first_inside(region)), all.end() - 1};
}

}  // namespace fsi_analytic
