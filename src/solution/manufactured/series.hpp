// Arithmetic on a function's Taylor series in one variable, cut after a fixed number of terms.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace fsi_analytic {

struct Series {
  static constexpr std::size_t terms = 20;

  /// Its last term is missing, so it has one term less of use.
  [[nodiscard]] Series derivative() const {
    Series result;
    for (std::size_t n = 1; n < terms; ++n) result.c[n - 1] = static_cast<double>(n) * c[n];
    return result;
  }

  friend Series operator+(Series a, const Series& b) {
    for (std::size_t n = 0; n < terms; ++n) a.c[n] += b.c[n];
    return a;
  }
  friend Series operator*(double factor, Series a) {
    for (double& term : a.c) term *= factor;
    return a;
  }
  friend Series operator-(const Series& a, const Series& b) { return a + -1.0 * b; }
  friend Series operator+(double constant, Series a) {
    a.c[0] += constant;
    return a;
  }
  friend Series operator*(const Series& a, const Series& b) {
    Series product;
    for (std::size_t i = 0; i < terms; ++i) {
      for (std::size_t j = 0; i + j < terms; ++j) product.c[i + j] += a.c[i] * b.c[j];
    }
    return product;
  }

  /// From x y' = p x' y, for y = x^p.
  friend Series pow(const Series& x, double p) {
    Series y{{std::pow(x.c[0], p)}};
    for (std::size_t n = 1; n < terms; ++n) {
      for (std::size_t j = 1; j <= n; ++j)
        y.c[n] += (p * static_cast<double>(j) - static_cast<double>(n - j)) * x.c[j] * y.c[n - j];
      y.c[n] /= static_cast<double>(n) * x.c[0];
    }
    return y;
  }
  friend Series operator/(double numerator, const Series& x) { return numerator * pow(x, -1); }
  friend Series log1p(const Series& x) {
    const Series slope = x.derivative() * (1.0 / (1.0 + x));
    Series y{{std::log1p(x.c[0])}};
    for (std::size_t n = 1; n < terms; ++n) y.c[n] = slope.c[n - 1] / static_cast<double>(n);
    return y;
  }

  std::array<double, terms> c{};  ///< Of the powers 0, 1, ...
};

}  // namespace fsi_analytic
