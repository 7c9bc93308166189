// A number with its first derivatives by N variables: forward automatic differentiation.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace fsi_analytic {

/// `T` is a double, or another number of this kind.
template <class T, std::size_t N>
struct Dual {
  T value{};
  std::array<T, N> slopes{};

  /// f(x), from f and f' at x's value.
  friend Dual chain(const Dual& x, const T& f, const T& slope) {
    Dual result{f};
    for (std::size_t i = 0; i < N; ++i) result.slopes[i] = slope * x.slopes[i];
    return result;
  }

  friend Dual operator+(Dual a, const Dual& b) {
    a.value = a.value + b.value;
    for (std::size_t i = 0; i < N; ++i) a.slopes[i] = a.slopes[i] + b.slopes[i];
    return a;
  }
  friend Dual operator-(Dual a, const Dual& b) {
    a.value = a.value - b.value;
    for (std::size_t i = 0; i < N; ++i) a.slopes[i] = a.slopes[i] - b.slopes[i];
    return a;
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    Dual product{a.value * b.value};
    for (std::size_t i = 0; i < N; ++i)
      product.slopes[i] = a.slopes[i] * b.value + a.value * b.slopes[i];
    return product;
  }
  friend Dual operator*(double c, Dual a) {
    a.value = c * a.value;
    for (T& slope : a.slopes) slope = c * slope;
    return a;
  }
  friend Dual operator+(double c, Dual a) {
    a.value = c + a.value;
    return a;
  }
  friend Dual operator-(const Dual& a) { return -1.0 * a; }
  friend Dual operator-(double c, const Dual& a) { return c + -a; }
  friend Dual operator/(double c, const Dual& a) {
    const T inverse = 1.0 / a.value;
    return chain(a, c * inverse, -c * (inverse * inverse));
  }
  friend Dual operator/(const Dual& a, const Dual& b) { return a * (1.0 / b); }

  friend Dual log1p(const Dual& x) {
    using std::log1p;
    return chain(x, log1p(x.value), 1.0 / (1.0 + x.value));
  }
  friend Dual pow(const Dual& x, double exponent) {
    using std::pow;
    const T lower = pow(x.value, exponent - 1);
    return chain(x, lower * x.value, exponent * lower);
  }
};

}  // namespace fsi_analytic
