#include "solution/formula_laws.hpp"

#include "solution/laws.hpp"
#include "solution/meridian.hpp"
#include "support/dual.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

Vocabulary vocabulary_of(Formula::Kind kind, const Formula::Constants& constants) {
  if (kind == Formula::viscosity) return {{"shear_rate"}, constants};
  return {{"I1", "I2", "J", "I4", "I6"},
          constants,
          {{"I1bar", "I1*J^(-2/3)"},
           {"I2bar", "I2*J^(-4/3)"},
           {"I4bar", "I4*J^(-2/3)"},
           {"I6bar", "I6*J^(-2/3)"}}};
}

void settle_viscosity(Fluid& fluid, double omega) {
  if (fluid.viscosity_law->kind() != Formula::viscosity)
    refuse("fluid.viscosity is no formula of the kind viscosity");
  const auto at = [&](double rate) {
    const double mu = fluid.viscosity_law->expression().at<1>({rate}, false).value;
    if (std::isnan(mu))
      refuse(
          "fluid.viscosity has no value at a shear_rate of {:.6g}; where it divides by that, write "
          "sqrt(shear_rate^2 + epsilon^2)",
          rate);
    if (!(mu > 0 && std::isfinite(mu)))
      refuse("fluid.viscosity is {:.6g} at a shear_rate of {:.6g}; it must be positive and finite",
             mu, rate);
    return mu;
  };
  fluid.viscosity = at(0);
  // A wall that moves by a fraction of the radius shears the fluid at some multiple of omega.
  constexpr int steps_in_decade = 20;
  for (int i = -4 * steps_in_decade; i <= 2 * steps_in_decade; ++i)
    at(omega * std::pow(10, 1.0 * i / steps_in_decade));
}

/// With unequal fibres the wall would twist, which the solution does not.
void require_equal_fibres(const Solid& solid) {
  const Expression& energy = solid.energy->expression();
  constexpr int first_fibre = 3;  // Its place among the variables
  const bool has_fibres = std::ranges::any_of(
      energy.operations, [](const Operation& step) { return step.variable >= first_fibre; });
  if (has_fibres && !solid.fibre_angle)
    refuse("solid.energy has fibres, so give solid.fibre_angle, in degrees from the axis");
  if (!solid.fibre_angle) return;
  if (!has_fibres) refuse("solid.energy has neither I4 nor I6, so remove solid.fibre_angle");
  const double angle = std::abs(*solid.fibre_angle);
  if (!(angle <= 90))
    refuse("solid.fibre_angle is {}; it must be from 0 to 90 degrees", *solid.fibre_angle);
  if (angle == 0 || angle == 90) return;  // The two fibres are then the same.
  for (const double stretch : {0.9, 0.998, 1.001, 1.15}) {
    const double of_i4 =
        energy.at<5>({3.001, 3.002, 1.0001, stretch, 1.003}, false).gradient[first_fibre];
    const double of_i6 =
        energy.at<5>({3.001, 3.002, 1.0001, 1.003, stretch}, false).gradient[first_fibre + 1];
    if (std::abs(of_i4 - of_i6) > 1e-10 * std::abs(of_i6))
      refuse(
          "solid.energy must treat I4 and I6 alike, since the wall would otherwise twist; share "
          "the fibres' term between them, or set solid.fibre_angle to 0 or 90");
  }
}

void settle_energy(Solid& solid) {
  if (solid.energy->kind() != Formula::strain_energy)
    refuse("solid.energy is no formula of the kind strain_energy");
  require_equal_fibres(solid);
  // The two slopes are by a shear and by a stretch across the wall.
  using T = Dual<double, 2>;
  const MeridianTensor<T> h{.zs = {0, {1, 0}}, .ss = {0, {0, 1}}};
  const MeridianTensor<T> stress = cauchy_stress(solid, meridian_strain(solid, h));
  const double mu = stress.zs.slopes[0];
  const double constrained = solid.incompressible ? 2 * mu : stress.ss.slopes[1];
  if (!std::isfinite(mu + constrained))
    refuse("solid.energy has no second derivative at rest, as happens with a root of I1 - 3");
  if (mu <= 0)
    refuse("solid.energy gives the wall a shear modulus of {:.6g} at rest; it must be positive",
           mu);
  const double at_rest = std::ranges::max({stress.zz.value, stress.ss.value, stress.hoop.value}, {},
                                          [](double x) { return std::abs(x); });
  if (!(std::abs(at_rest) <= 1e-12 * std::max(mu, constrained))) {
    refuse("solid.energy gives a stress of {:.6g} at rest, where I1 = I2 = 3 and J = I4 = I6 = 1{}",
           at_rest,
           solid.incompressible ? "; the fibres' term must have no slope there"
                                : "; write it in I1bar and I2bar, add a term in log(J) that "
                                  "cancels it, or set solid.incompressible to true");
  }
  if (const double bulk = constrained - 4 * mu / 3; bulk < 1e-9 * mu && !solid.fibre_angle)
    refuse(
        "solid.energy does not resist a change of volume; add a term such as kappa/2*(J - 1)^2, or "
        "set solid.incompressible to true");
  solid.shear_modulus = mu;
  // This ratio only stands for the wall in estimates, so it is kept within those of Hooke's law.
  solid.poisson_ratio =
      solid.incompressible
          ? 0.5
          : std::clamp((constrained - 2 * mu) / (2 * std::abs(constrained - mu)), 0.0, 0.5 - 1e-12);
}

}  // namespace

Formula::Formula(Kind kind, std::string text, Constants constants)
    : kind_(kind),
      text_(std::move(text)),
      constants_(std::move(constants)),
      expression_(std::make_shared<const Expression>(
          parse_expression(text_, vocabulary_of(kind, constants_)))) {}

void settle_formula_laws(Fluid& fluid, Solid& solid, double omega) {
  if (fluid.viscosity_law) settle_viscosity(fluid, omega);
  if (solid.energy) settle_energy(solid);
}

}  // namespace fsi_analytic
