// Arithmetic on a function's Taylor series in one variable, cut after a fixed number of terms.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace fsi_analytic {

struct TaylorSeries {
  static constexpr std::size_t terms = 20;

  /// The derivative's last coefficient is unknown, and is left at zero.
  [[nodiscard]] TaylorSeries derivative() const {
    TaylorSeries result;
    for (std::size_t n = 1; n < terms; ++n) result.c[n - 1] = static_cast<double>(n) * c[n];
    return result;
  }

  friend TaylorSeries operator+(TaylorSeries a, const TaylorSeries& b) {
    for (std::size_t n = 0; n < terms; ++n) a.c[n] += b.c[n];
    return a;
  }
  friend TaylorSeries operator*(double factor, TaylorSeries a) {
    for (double& term : a.c) term *= factor;
    return a;
  }
  friend TaylorSeries operator-(const TaylorSeries& a, const TaylorSeries& b) {
    return a + -1.0 * b;
  }
  friend TaylorSeries operator+(double constant, TaylorSeries a) {
    a.c[0] += constant;
    return a;
  }
  friend TaylorSeries operator*(const TaylorSeries& a, const TaylorSeries& b) {
    TaylorSeries product;
    for (std::size_t i = 0; i < terms; ++i) {
      for (std::size_t j = 0; i + j < terms; ++j) product.c[i + j] += a.c[i] * b.c[j];
    }
    return product;
  }

  /// The power y = x^p obeys x y' = p x' y. Comparing coefficients gives each from those before.
  friend TaylorSeries pow(const TaylorSeries& x, double p) {
    TaylorSeries y{{std::pow(x.c[0], p)}};
    for (std::size_t n = 1; n < terms; ++n) {
      for (std::size_t j = 1; j <= n; ++j)
        y.c[n] += (p * static_cast<double>(j) - static_cast<double>(n - j)) * x.c[j] * y.c[n - j];
      y.c[n] /= static_cast<double>(n) * x.c[0];
    }
    return y;
  }
  friend TaylorSeries operator/(double numerator, const TaylorSeries& x) {
    return numerator * pow(x, -1);
  }
  friend TaylorSeries log1p(const TaylorSeries& x) {
    const TaylorSeries slope = x.derivative() * (1.0 / (1.0 + x));
    TaylorSeries y{{std::log1p(x.c[0])}};
    for (std::size_t n = 1; n < terms; ++n) y.c[n] = slope.c[n - 1] / static_cast<double>(n);
    return y;
  }

  std::array<double, terms> c{};  ///< The coefficients of the powers 0, 1, ...
};

}  // namespace fsi_analytic
