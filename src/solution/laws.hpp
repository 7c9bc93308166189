// The wall's constitutive laws. Each has a row in traits(), which is all that the rest of the
// program knows of it, and a Cauchy stress in cauchy_stress().
//
// F is the deformation gradient, J = det F, B = F Fᵀ and E = (FᵀF - I) / 2. The stresses are
// written in H = F - I, so that a small strain keeps its digits, and for any kind of number, so
// that they can be differentiated.
#pragma once

#include <array>
#include <cmath>
#include <cstdlib>
#include <string_view>

#include "solution/formula_laws.hpp"

// A switch that omits a law must not compile, here or in any file that includes this one.
#pragma GCC diagnostic error "-Wswitch"

namespace fsi_analytic {

/// The strain in which a law is Hooke's: none, the small strain (H + Hᵀ) / 2, or Green's E.
enum class HookeStrain { none, small, green };

/// The material of CalculiX that is a law: none, *ELASTIC, or *HYPERELASTIC with NEO HOOKE or with
/// MOONEY-RIVLIN. A formula is the last only if it has that energy.
enum class CalculixMaterial { none, elastic, neo_hooke, mooney_rivlin };

/// One law's row. No family and no export takes a law unless its row says so.
struct LawTraits {
  std::string_view name;                   ///< As the case file spells it
  std::string_view name_in_prose = name;   ///< As a summary of the case spells it
  bool can_be_incompressible = false;      ///< It takes a Poisson ratio of 1/2, and keeps volume.
  bool can_be_compressible = false;        ///< It takes a Poisson ratio below 1/2.
  bool is_geometrically_nonlinear = true;  ///< Deformed positions differ from undeformed ones.
  HookeStrain hooke_strain{};
  bool has_volumetric_form = false;  ///< Its stress depends on Solid::volumetric.
  bool has_stress_forms = false;     ///< What is called its pressure depends on the StressForm.
  struct {
    bool shear, manufactured, wave, peristaltic;
  } families{};  ///< The families whose fields are exact solutions under this law
  CalculixMaterial calculix{};
};

/// The table of laws. A value that is no enumerator gets a row without a name.
constexpr LawTraits traits(Law law) {
  switch (law) {
    case Law::linear:
      return {.name = "linear",
              .can_be_incompressible = true,
              .can_be_compressible = true,
              .is_geometrically_nonlinear = false,
              .hooke_strain = HookeStrain::small,
              .families = {.shear = true, .wave = true},
              .calculix = CalculixMaterial::elastic};
    case Law::neo_hookean:
      return {.name = "neo-hookean",
              .name_in_prose = "neo-Hookean",
              .can_be_incompressible = true,
              .has_stress_forms = true,
              .families = {.shear = true, .manufactured = true, .peristaltic = true}};
    case Law::neo_hookean_log:
      return {.name = "neo-hookean-log",
              .can_be_compressible = true,
              .families = {.shear = true, .manufactured = true, .peristaltic = true}};
    case Law::neo_hookean_split:
      return {.name = "neo-hookean-split",
              .can_be_compressible = true,
              .has_volumetric_form = true,
              .families = {.manufactured = true, .peristaltic = true},
              .calculix = CalculixMaterial::neo_hooke};
    case Law::st_venant_kirchhoff:
      return {.name = "st-venant-kirchhoff",
              .can_be_compressible = true,
              .hooke_strain = HookeStrain::green,
              .families = {.manufactured = true, .peristaltic = true},
              .calculix = CalculixMaterial::elastic};
    case Law::small_strain:
      return {.name = "small-strain",
              .can_be_compressible = true,
              .hooke_strain = HookeStrain::small,
              .families = {.shear = true, .manufactured = true, .peristaltic = true},
              .calculix = CalculixMaterial::elastic};
    case Law::hyperelastic:
      return {.name = "hyperelastic",
              .can_be_incompressible = true,
              .can_be_compressible = true,
              .families = {.peristaltic = true},
              .calculix = CalculixMaterial::mooney_rivlin};
  }
  return {};
}

/// Every law, in the order of the enumerators.
inline constexpr auto all_laws = [] {
  constexpr std::size_t count = [] {
    std::size_t rows = 0;
    while (!traits(static_cast<Law>(rows)).name.empty()) ++rows;
    return rows;
  }();
  std::array<Law, count> laws{};
  for (std::size_t i = 0; i < count; ++i) laws[i] = static_cast<Law>(i);
  return laws;
}();

inline bool is_compressible(const Solid& solid) {
  return solid.law == Law::hyperelastic ? !solid.incompressible : solid.poisson_ratio < 0.5;
}

/// Lamé's λ, which is infinite in an incompressible wall.
double lame(const Solid& solid);

/// `Matrix` has +, *, scaled(), plus_identity(), transposed() and trace(), and entries of type `T`.
template <class Matrix, class T>
struct Strain {
  /// B - I
  [[nodiscard]] Matrix left_strain() const { return h + transposed(h) + h * transposed(h); }
  /// The Cauchy stress P Fᵀ / J.
  [[nodiscard]] Matrix pushed_forward(const Matrix& piola) const {
    return scaled(1.0 / (1.0 + j_minus_1), piola + piola * transposed(h));
  }

  Matrix h;                        ///< F - I
  T j_minus_1;                     ///< J - 1
  std::array<Matrix, 2> fibres{};  ///< a ⊗ a for each fibre a, if the law has any
};

/// Returns the cosine and the sine of the fibres' angle.
std::array<double, 2> fibre_direction(const Solid& solid);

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
    case Volumetric::quadratic: break;
  }
  return j_minus_1;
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

/// An incompressible wall gets only the deviator, so that its pressure is -tr sigma / 3.
template <class Matrix, class T>
Matrix hyperelastic(const Solid& solid, const Strain<Matrix, T>& d) {
  if constexpr (requires { plain_value(d.j_minus_1); }) {
    const T j = 1.0 + d.j_minus_1;
    const Matrix sigma =
        scaled(T(1.0 / j), kirchhoff_stress(*solid.energy, plus_identity(d.h, T{1}), j, d.fibres));
    return solid.incompressible ? plus_identity(sigma, T((-1.0 / 3) * trace(sigma))) : sigma;
  }
  std::abort();  // Only the manufactured family has other numbers, and it refuses this law.
}

/// The Cauchy stress under the wall's law. That of an incompressible wall lacks the term -p I,
/// since the deformation does not determine the pressure.
template <class Matrix, class T>
Matrix cauchy_stress(const Solid& solid, const Strain<Matrix, T>& d) {
  switch (solid.law) {
    case Law::linear:
      return is_compressible(solid) ? hooke(solid, d.h + transposed(d.h))
                                    : scaled(solid.shear_modulus, d.h + transposed(d.h));
    case Law::neo_hookean: return scaled(solid.shear_modulus, d.left_strain());
    case Law::neo_hookean_log: return neo_hookean_log(solid, d);
    case Law::neo_hookean_split: return neo_hookean_split(solid, d);
    case Law::st_venant_kirchhoff: return st_venant_kirchhoff(solid, d);
    case Law::small_strain: return d.pushed_forward(hooke(solid, d.h + transposed(d.h)));
    case Law::hyperelastic: return hyperelastic(solid, d);
  }
  std::abort();  // validate() has refused every value that is no enumerator.
}

}  // namespace fsi_analytic
