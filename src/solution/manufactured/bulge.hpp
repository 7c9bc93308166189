// The motion of the manufactured family. z and s are deformed coordinates, and Z and S undeformed
// ones. With k = 2 pi / L, w = 2 pi / period and A(s) = s^n / n, where n is the dimension less one:
//
//   a    = amplitude sin⁴(wt / 2)
//   A(h) = A(Hi) (1 + a sin(kz - wt))                         the interface is at s = h
//   g    = z - a/k sin(kz) cos(wt)
//   c    = a cos(kz + wt)
//   W    = (A(Ho) - A(Hi)) (1 - a cos(kz) cos(wt)) (1 + (1 - 2 nu) c)
//   xi   = (A(s) - A(h)) / W                                  the depth in the wall, from 0 to 1
//
//   wall           Z = g - a (Ho - Hi) sin(2 xi) sin(wt)      A(S) = A(Hi) + xi (A(Ho) - A(Hi))
//   fluid's mesh   Z = g                                      S = s Hi / h
//
// In the wall this gives J = 1 + (1 - 2 nu) c.
#pragma once

#include <array>
#include <complex>

#include "solution/meridian_block.hpp"
#include "solution/parameters.hpp"
#include "solution/turn.hpp"

namespace fsi_analytic {

/// The constants of a case.
struct Bulge {
  explicit Bulge(const Parameters& given);

  /// A(s), which is the cross-section within s up to a factor.
  [[nodiscard]] double area(double s) const { return tube ? s * s / 2 : s; }
  /// The inverse of area(); 0 below that.
  [[nodiscard]] double distance(double within) const {
    return tube ? std::sqrt(2 * std::max(within, 0.0)) : within;
  }

  Parameters parameters;
  Placement placement;
  bool tube;
  double inner;
  double thickness;
  double inner_area;  ///< A(Hi)
  double wall_area;   ///< A(Ho) - A(Hi)
  double k;
  double omega;
  double compressibility;  ///< 1 - 2 nu
};

/// a exp(i w t), and its first and second derivative in time.
using Envelope = std::array<std::complex<double>, 3>;
Envelope envelope_at(const Bulge& bulge, double time);

/// The products of a cos wt and a sin wt with cos kz and sin kz, and what is made of them.
template <class T>
struct Modes {
  [[nodiscard]] T bulge() const { return cos_sin - sin_cos; }    ///< a sin(kz - wt)
  [[nodiscard]] T crest() const { return cos_cos + sin_sin; }    ///< a cos(kz - wt)
  [[nodiscard]] T counter() const { return cos_cos - sin_sin; }  ///< c = a cos(kz + wt)
  /// J - 1
  [[nodiscard]] T j_minus_1(const Bulge& constants) const {
    return constants.compressibility * counter();
  }
  /// W / (A(Ho) - A(Hi)) - 1
  [[nodiscard]] T thickening(const Bulge& constants) const {
    const T dilatation = j_minus_1(constants);
    return dilatation - cos_cos - cos_cos * dilatation;
  }

  T cos_cos;  ///< The first word is for time, and the second for z.
  T cos_sin;
  T sin_cos;
  T sin_sin;
};

/// `along` is exp(i k z).
inline Modes<double> modes_of(std::complex<double> envelope, std::complex<double> along) {
  return {envelope.real() * along.real(), envelope.real() * along.imag(),
          envelope.imag() * along.real(), envelope.imag() * along.imag()};
}

/// A complex number at each of a block's points.
struct ComplexColumn {
  void set(std::size_t i, std::complex<double> value) {
    real[i] = value.real();
    imag[i] = value.imag();
  }
  [[nodiscard]] std::complex<double> operator[](std::size_t i) const { return {real[i], imag[i]}; }

  PointBlock::Column real;
  PointBlock::Column imag;
};

/// exp(i k z) at each z where k g(z) has the given value. That is Kepler's equation.
void invert_stretch(const PointBlock::Column& k_times_g, double eccentricity, std::size_t count,
                    ComplexColumn& along);

}  // namespace fsi_analytic
