// The wall's laws at finite strain, each as its Cauchy stress. F is the deformation gradient,
// J = det F, B = F Fᵀ and E = (FᵀF - I) / 2. They are written in H = F - I, so that a small strain
// keeps its digits, and for any kind of number, so that they can be differentiated.
#pragma once

#include <cmath>

#include "solution/parameters.hpp"

namespace fsi_analytic {

/// `Matrix` has +, *, scaled(), plus_identity(), transposed() and trace(), and entries of type `T`.
template <class Matrix, class T>
struct Strain {
  /// B - I
  [[nodiscard]] Matrix left_strain() const { return h + transposed(h) + h * transposed(h); }
  /// The Cauchy stress P Fᵀ / J.
  [[nodiscard]] Matrix pushed_forward(const Matrix& piola) const {
    return scaled(1.0 / (1.0 + j_minus_1), piola + piola * transposed(h));
  }

  Matrix h;     ///< F - I
  T j_minus_1;  ///< J - 1
};

/// 2 mu e + lambda tr e I
template <class Matrix>
Matrix hooke(const Solid& solid, const Matrix& twice_strain) {
  return plus_identity(scaled(solid.shear_modulus, twice_strain),
                       (lame(solid) / 2) * trace(twice_strain));
}

/// dU/dJ, for a bulk modulus of 1.
template <class T>
T volumetric_stress(Volumetric form, const T& j_minus_1) {
  using std::log1p;
  const T j = 1.0 + j_minus_1;
  switch (form) {
    case Volumetric::simo_taylor: return 0.5 * (j_minus_1 + j_minus_1 / j);  // (J - 1/J) / 2
    case Volumetric::log: return log1p(j_minus_1) / j;
    default: return j_minus_1;
  }
}

/// mu (B - I) / J + lambda ln J / J I
template <class Matrix, class T>
Matrix neo_hookean_log(const Solid& solid, const Strain<Matrix, T>& d) {
  using std::log1p;
  return scaled(1.0 / (1.0 + d.j_minus_1),
                plus_identity(scaled(solid.shear_modulus, d.left_strain()),
                              lame(solid) * log1p(d.j_minus_1)));
}

/// mu J^(-5/3) (B - tr B / 3 I) + kappa U' I
template <class Matrix, class T>
Matrix neo_hookean_split(const Solid& solid, const Strain<Matrix, T>& d) {
  using std::pow;
  const double kappa = lame(solid) + 2 * solid.shear_modulus / 3;
  const Matrix strain = d.left_strain();
  const Matrix deviator = plus_identity(strain, (-1.0 / 3) * trace(strain));
  return plus_identity(scaled(solid.shear_modulus * pow(1.0 + d.j_minus_1, -5.0 / 3), deviator),
                       kappa * volumetric_stress(solid.volumetric, d.j_minus_1));
}

/// P = F (lambda tr E I + 2 mu E)
template <class Matrix, class T>
Matrix st_venant_kirchhoff(const Solid& solid, const Strain<Matrix, T>& d) {
  const Matrix second_piola = hooke(solid, d.h + transposed(d.h) + transposed(d.h) * d.h);
  return d.pushed_forward(second_piola + d.h * second_piola);
}

/// Of the incompressible law, without its pressure: mu (B - I).
template <class Matrix, class T>
Matrix cauchy_stress(const Solid& solid, const Strain<Matrix, T>& d) {
  switch (solid.law) {
    case Law::neo_hookean_log: return neo_hookean_log(solid, d);
    case Law::neo_hookean_split: return neo_hookean_split(solid, d);
    case Law::st_venant_kirchhoff: return st_venant_kirchhoff(solid, d);
    case Law::small_strain: return d.pushed_forward(hooke(solid, d.h + transposed(d.h)));
    default: return scaled(solid.shear_modulus, d.left_strain());
  }
}

}  // namespace fsi_analytic
