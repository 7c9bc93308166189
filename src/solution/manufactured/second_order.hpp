// Numbers, at the points of a Pack, with their first and second derivatives by z, s and t.
#pragma once

#include "support/dual.hpp"
#include "support/pack.hpp"

namespace fsi_analytic {

/// A Pack of numbers with their first derivatives by z and s, in that order.
using DualPack = Dual<Pack, 2>;

struct SecondOrder {
  [[nodiscard]] DualPack in_space() const { return {value, {z, s}}; }
  [[nodiscard]] DualPack by_z() const { return {z, {zz, zs}}; }
  [[nodiscard]] DualPack by_s() const { return {s, {zs, ss}}; }
  [[nodiscard]] DualPack by_t() const { return {t, {zt, st}}; }

  /// f(x), from f, f' and f'' at x's value.
  friend SecondOrder chain(const SecondOrder& x, const Pack& f, const Pack& f1, const Pack& f2) {
    const Pack z2 = f2 * x.z;
    const Pack s2 = f2 * x.s;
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
  friend SecondOrder operator*(const Pack& c, const SecondOrder& a) {
    return {c * a.value, c * a.z,  c * a.s,  c * a.t,  c * a.zz,
            c * a.zs,    c * a.ss, c * a.zt, c * a.st, c * a.tt};
  }
  friend SecondOrder operator-(const SecondOrder& a, const SecondOrder& b) { return a + -1.0 * b; }
  friend SecondOrder operator+(const Pack& c, SecondOrder a) {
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
    const Pack inverse = 1 / b.value;
    const Pack ratio = a.value * inverse;
    const SecondOrder first = inverse * (a - ratio * b);
    SecondOrder quotient = first - inverse * crossed(first, b);
    quotient.value = ratio;
    return quotient;
  }

  Pack value = 0;
  Pack z = 0;
  Pack s = 0;
  Pack t = 0;
  Pack zz = 0;
  Pack zs = 0;
  Pack ss = 0;
  Pack zt = 0;
  Pack st = 0;
  Pack tt = 0;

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
