// Two complex functions of s, such as an amplitude w and its slope, as Taylor polynomials on pieces
// of equal width.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "solution/instant.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

/// Its four lanes are Re w, Im w, Re w' and Im w'. One vector operation advances them all.
struct Profile {
  /// With |k| * width <= 1 the first term left out is below 0.5^16 / 16!, or 7e-19.
  static constexpr std::size_t terms = 16;

  /// Points are evaluated in groups of this size, whose operations overlap in the processor.
  static constexpr std::size_t group = 8;

  struct alignas(32) Piece {
    std::array<std::array<double, 4>, terms> coefficients;  ///< Of powers of (s - centre) * scale.
    double centre;
  };

  /// By lane and point.
  using Values = std::array<PointBlock::Column, 4>;

  /// Evaluates at s[i] + rest[i], where `rest` carries the rounding error of `s`.
  /// `count` is a multiple of `group` that fits in a column, and every s lies within `reach`.
  void evaluate(std::size_t count, const double* s, const double* rest, Values& out) const;

  /// Both functions.
  [[nodiscard]] std::array<std::complex<double>, 2> at(double s) const;

  std::vector<Piece> pieces;  ///< By increasing s. The first also serves all smaller s.
  double scale = 1;           ///< 1 / width
  Range reach;                ///< Where the polynomials are accurate to rounding.
};

}  // namespace fsi_analytic
