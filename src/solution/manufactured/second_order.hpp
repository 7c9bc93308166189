// A number with its first and second derivatives by z, s and t.
#pragma once

#include "support/dual.hpp"

namespace fsi_analytic {

/// With its derivatives by z and s, in that order.
using Sloped = Dual<double, 2>;

struct SecondOrder {
  [[nodiscard]] Sloped in_space() const { return {value, {z, s}}; }
  [[nodiscard]] Sloped by_z() const { return {z, {zz, zs}}; }
  [[nodiscard]] Sloped by_s() const { return {s, {zs, ss}}; }
  [[nodiscard]] Sloped by_t() const { return {t, {zt, st}}; }

  /// f(x), from f, f' and f'' at x's value.
  friend SecondOrder chain(const SecondOrder& x, double f, double f1, double f2) {
    const double z2 = f2 * x.z;
    const double s2 = f2 * x.s;
    return {f,
            f1 * x.z,
            f1 * x.s,
            f1 * x.t,
            f1 * x.zz + z2 * x.z,
            f1 * x.zs + z2 * x.s,
            f1 * x.ss + s2 * x.s,
            f1 * x.zt + z2 * x.t,
            f1 * x.st + s2 * x.t,
            f1 * x.tt + f2 * x.t * x.t};
  }

  friend SecondOrder operator+(const SecondOrder& a, const SecondOrder& b) {
    return {a.value + b.value, a.z + b.z,   a.s + b.s,   a.t + b.t,   a.zz + b.zz,
            a.zs + b.zs,       a.ss + b.ss, a.zt + b.zt, a.st + b.st, a.tt + b.tt};
  }
  friend SecondOrder operator*(double c, const SecondOrder& a) {
    return {c * a.value, c * a.z,  c * a.s,  c * a.t,  c * a.zz,
            c * a.zs,    c * a.ss, c * a.zt, c * a.st, c * a.tt};
  }
  friend SecondOrder operator-(const SecondOrder& a, const SecondOrder& b) { return a + -1.0 * b; }
  friend SecondOrder operator+(double c, SecondOrder a) {
    a.value += c;
    return a;
  }
  friend SecondOrder operator*(const SecondOrder& a, const SecondOrder& b) {
    SecondOrder product = a.value * b + b.value * a + crossed(a, b);
    product.value = a.value * b.value;
    return product;
  }
  /// From a = q b, order by order.
  friend SecondOrder operator/(const SecondOrder& a, const SecondOrder& b) {
    const double inverse = 1 / b.value;
    const double ratio = a.value * inverse;
    const SecondOrder first = inverse * (a - ratio * b);
    SecondOrder quotient = first - inverse * crossed(first, b);
    quotient.value = ratio;
    return quotient;
  }

  double value = 0;
  double z = 0;
  double s = 0;
  double t = 0;
  double zz = 0;
  double zs = 0;
  double ss = 0;
  double zt = 0;
  double st = 0;
  double tt = 0;

 private:
  /// What the first derivatives add to the second ones of a product.
  static SecondOrder crossed(const SecondOrder& a, const SecondOrder& b) {
    return {.zz = 2 * a.z * b.z,
            .zs = a.z * b.s + a.s * b.z,
            .ss = 2 * a.s * b.s,
            .zt = a.z * b.t + a.t * b.z,
            .st = a.s * b.t + a.t * b.s,
            .tt = 2 * a.t * b.t};
  }
};

}  // namespace fsi_analytic
