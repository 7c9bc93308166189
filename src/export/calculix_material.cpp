#include "export/calculix_material.hpp"

#include "formats/calculix/inp_writer.hpp"
#include "solution/parameters.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

/// CalculiX's energy c10 (I1bar - 3) + c01 (I2bar - 3) + (J - 1)² / d1.
struct MooneyRivlin {
  /// Returns its derivatives by I1, I2, J, I4 and I6.
  [[nodiscard]] std::array<double, 5> gradient(double i1, double i2, double j) const {
    const double by_i1 = c10 * std::pow(j, -2.0 / 3);
    const double by_i2 = c01 * std::pow(j, -4.0 / 3);
    return {by_i1, by_i2, 2 * (j - 1) / d1 - (2 * by_i1 * i1 + 4 * by_i2 * i2) / (3 * j), 0, 0};
  }

  double c10;
  double c01;
  double d1;
};

double bulk_modulus(const Solid& solid) { return lame(solid) + 2 * solid.shear_modulus / 3; }

/// A formula is known by its derivatives, however it is spelt.
std::string mooney_rivlin_card(const Solid& solid) {
  const Expression& energy = solid.energy->expression();
  const std::array<double, 5> at_rest = energy.at<5>({3, 3, 1, 1, 1}, false).gradient;
  const MooneyRivlin law{at_rest[0], at_rest[1], 2 / bulk_modulus(solid)};
  for (const std::array<double, 5>& invariants : {std::array{3.1, 3.2, 0.97, 1.1, 0.95},
                                                  {3.9, 4.6, 1.2, 0.9, 1.3},
                                                  {2.9, 2.6, 0.8, 1.2, 1.2}}) {
    const auto own = energy.at(invariants, false).gradient;
    const auto agree = [&](double a, double b) {
      return std::abs(a - b) <= 1e-9 * bulk_modulus(solid);
    };
    if (std::ranges::equal(own, law.gradient(invariants[0], invariants[1], invariants[2]), agree))
      continue;
    const bool has_both = law.c10 > 0 && law.c01 >= 0;
    refuse(
        "of the energies that are formulas, export calculix takes only Mooney and Rivlin's with a "
        "quadratic term in J. For one with the same moduli, add --set 'solid.energy=c10*(I1bar - "
        "3) "
        "+ c01*(I2bar - 3) + kappa/2*(J - 1)^2' --set 'solid.constants={{\"c10\": {:.6g}, \"c01\": "
        "{:.6g}, \"kappa\": {:.6g}}}'{}",
        has_both ? solid.shear_modulus / 2 * law.c10 / (law.c10 + law.c01)
                 : solid.shear_modulus / 2,
        has_both ? solid.shear_modulus / 2 * law.c01 / (law.c10 + law.c01) : 0, bulk_modulus(solid),
        solid.fibre_angle ? " --set solid.fibre_angle=null" : "");
  }
  return fmt::format("*HYPERELASTIC, MOONEY-RIVLIN\n{},{},{}\n", inp_number(law.c10),
                     inp_number(law.c01), inp_number(law.d1));
}

std::string options_for_compressible_wall(const Parameters& parameters) {
  if (parameters.wave) return "add --set solid.poisson_ratio=0.3";
  if (parameters.solid.energy) return "take the preset channel-peristaltic or tube-peristaltic";
  if (parameters.manufactured || parameters.peristaltic)
    return "add --set solid.law=st-venant-kirchhoff --set solid.poisson_ratio=0.3";
  return "take a wave preset, or add --set pressure_gradient.as=body-force --set solid.law=linear "
         "--set solid.poisson_ratio=0.3";
}

}  // namespace

std::string calculix_law(const Parameters& parameters) {
  const Solid& solid = parameters.solid;
  if (!is_compressible(solid)) {
    refuse(
        "CalculiX has no incompressible material, and one that is nearly so errs by about 11.5 (1 "
        "- 2 nu) on any mesh; {}",
        options_for_compressible_wall(parameters));
  }
  // The volumetric energy of NEO HOOKE is the quadratic one.
  switch (solid.volumetric == Volumetric::quadratic ? traits(solid.law).calculix
                                                    : CalculixMaterial::none) {
    case CalculixMaterial::elastic:
      return fmt::format("*ELASTIC\n{},{}\n",
                         inp_number(2 * solid.shear_modulus * (1 + solid.poisson_ratio)),
                         inp_number(solid.poisson_ratio));
    case CalculixMaterial::neo_hooke:
      return fmt::format("*HYPERELASTIC, NEO HOOKE\n{},{}\n", inp_number(solid.shear_modulus / 2),
                         inp_number(2 / bulk_modulus(solid)));
    case CalculixMaterial::mooney_rivlin: return mooney_rivlin_card(solid);
    case CalculixMaterial::none: break;
  }
  refuse("CalculiX lacks this form of the neo-Hookean law; add {}",
         parameters.manufactured || parameters.peristaltic
             ? "--set solid.law=neo-hookean-split --set solid.volumetric=quadratic"
             : "--set solid.law=linear");
}

}  // namespace fsi_analytic
