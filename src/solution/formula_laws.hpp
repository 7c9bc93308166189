// The laws that are given as formulas, on any kind of number that carries first derivatives.
//
// A formula is evaluated on plain numbers, with its own exact derivatives. The first two terms of
// Taylor's series then give its value and its slopes in the caller's kind of number.
#pragma once

#include <cmath>
#include <concepts>

#include "fsi_analytic/solution.hpp"
#include "solution/expression.hpp"

namespace fsi_analytic {

/// These return a number without its derivatives: ours, Eigen's, or one that has none.
double plain_value(std::floating_point auto x) { return static_cast<double>(x); }
template <class T>
  requires std::same_as<decltype(T::value), double>
double plain_value(const T& x) {
  return x.value;
}
template <class T>
  requires requires(const T& x) { x.value(); }
double plain_value(const T& x) {
  return x.value();
}

/// Returns the viscosity where L + Lᵀ is `twice_rate`, whose shear rate is sqrt(2 D : D).
template <class Matrix>
auto viscosity_at(const Fluid& fluid, const Matrix& twice_rate) {
  using T = decltype(trace(twice_rate));
  if (!fluid.viscosity_law) return T{fluid.viscosity};
  const T square = 0.5 * trace(twice_rate * twice_rate);
  const double shear_rate = std::sqrt(plain_value(square));
  const Derivatives<1> mu = fluid.viscosity_law->expression().at<1>({shear_rate}, false);
  // The shear rate has no derivative at 0. But the stress, which is then 0 too, needs none.
  const double slope = shear_rate > 0 ? mu.gradient[0] / (2 * shear_rate) : 0;
  return T(mu.value + slope * T(-plain_value(square) + square));
}

/// Returns J sigma = 2 W₁ B + 2 W₂ (I₁ B - B²) + J W_J I + 2 Σ W_f F M Fᵀ, where W_x is the
/// energy's derivative by an invariant, and M = a ⊗ a for each of the two fibres a.
template <class Matrix, class T>
Matrix kirchhoff_stress(const Formula& energy, const Matrix& f, const T& j,
                        const std::array<Matrix, 2>& fibres) {
  const Matrix b = f * transposed(f);
  const Matrix b_squared = b * b;
  const std::array<Matrix, 2> stretched{f * fibres[0] * transposed(f),
                                        f * fibres[1] * transposed(f)};
  const T i1 = trace(b);
  const std::array<T, 5> invariants{i1, 0.5 * (i1 * i1 - trace(b_squared)), j, trace(stretched[0]),
                                    trace(stretched[1])};
  std::array<double, 5> values{};
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = plain_value(invariants[i]);
  const Derivatives<5> w = energy.expression().at(values, !std::same_as<T, double>);
  const auto twice_slope = [&](std::size_t i) {
    T sum{2 * w.gradient[i]};
    for (std::size_t k = 0; k < values.size(); ++k)
      sum = sum + (2 * w.hessian[i][k]) * T(-values[k] + invariants[k]);
    return sum;
  };
  const T second = twice_slope(1);
  return plus_identity(
      scaled(T(twice_slope(0) + second * i1), b) + scaled(T(-1.0 * second), b_squared) +
          scaled(twice_slope(3), stretched[0]) + scaled(twice_slope(4), stretched[1]),
      T(0.5 * (j * twice_slope(2))));
}

/// Refuses formulas that are no laws, and sets the moduli that they have at rest, by which the rest
/// of the program estimates scales. `omega` is the case's angular frequency.
void settle_formula_laws(Fluid& fluid, Solid& solid, double omega);

}  // namespace fsi_analytic
