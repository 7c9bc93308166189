// The mistakes in the wall's equations.
#include "diagnosis/faults.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using X = const PointState&;
constexpr Region in_solid = Region::solid;

std::vector<Fault> faults_at_any_strain(const Solid& solid) {
  Solid without_lame = solid;
  without_lame.poisson_ratio = is_compressible(solid) ? 0 : solid.poisson_ratio;
  return {
      {"solid.density",
       FaultKind::factor,
       "The wall's inertia",
       "Look at the density's value and units, and at the weights of the time scheme.",
       {in_solid, [](X x) { return Terms{wall_mass(x) * x.rate}; }}},
      {"solid.inertia.transverse",
       FaultKind::factor,
       "The wall's inertia across the axis",
       "Look at the mass matrix, and at loops over the components.",
       {in_solid,
        [](X x) {
          return Terms{wall_mass(x) * Vec3{0, x.rate[radial], x.rate[azimuthal]}};
        }},
       "solid.density"},
      {"solid.modulus",
       FaultKind::factor,
       solid.energy ? "The wall's whole strain energy" : "The wall's shear modulus",
       solid.energy ? "Look at its units, and for a factor of 2 in the stress, S = 2 dW/dC."
                    : "The case gives the shear modulus; Young's is 2 (1 + nu) times that.",
       {in_solid, [solid](X x) { return Terms{.flux = elastic_stress(x, solid)}; }}},
      {"solid.lame",
       FaultKind::factor,
       "The wall's Lame constant lambda",
       "A channel is in plane strain, not plane stress: lambda = 2 mu nu / (1 - 2 nu).",
       {in_solid,
        [=](X x) {
          return Terms{.flux = elastic_stress(x, solid) - elastic_stress(x, without_lame)};
        }},
       "solid.modulus"},
      {"solid.body-force",
       FaultKind::factor,
       "The wall's body force",
       "Ours is per undeformed volume, not per mass, and stands on the right-hand side.",
       {in_solid, [](X x) { return Terms{-1 * x.body_force}; }}},
  };
}

Fault other_law(const Solid& right, Law law, Volumetric volumetric = Volumetric::quadratic) {
  Solid other = right;
  other.law = law;
  other.volumetric = volumetric;
  const std::string variant =
      traits(law).has_volumetric_form
          ? " with the volumetric form " + volumetric_names()[slot(volumetric)]
          : "";
  return {"solid.law",
          FaultKind::form,
          "The wall seems to follow the law " + law_names()[slot(law)] + variant,
          "If that is the law that you mean, set solid.law in the case.",
          {in_solid, [=](X x) {
             return Terms{.flux = elastic_stress(x, other) - elastic_stress(x, right)};
           }}};
}

std::vector<Fault> finite_strain_faults(const Solid& solid) {
  // St Venant and Kirchhoff's P = F S is linear in 2 E = H + Hᵀ + HᵀH, so an excess in 2 E adds
  // F times Hooke's stress of that excess. The small strain lacks HᵀH, and F Fᵀ has H Hᵀ instead.
  const auto strain_fault = [solid](const std::function<Matrix3(const Matrix3&)>& excess) {
    return Integrand{in_solid, [=](X x) {
                       return Terms{.flux = plus_identity(x.h, 1.0) * hooke(solid, excess(x.h))};
                     }};
  };
  std::vector<Fault> faults{
      {"solid.stress.second-piola",
       FaultKind::form,
       "The wall's balance seems to hold the second Piola-Kirchhoff stress",
       "It needs the first, P = F S.",
       {in_solid,
        [](X x) {  // S - P = (F⁻¹ - I) P
          return Terms{.flux = plus_identity(x.inverse, -1.0) * wall_momentum(x).flux};
        }}},
      {"solid.body-force",
       FaultKind::form,
       "The wall's body force seems to be taken per deformed volume",
       "Ours is per undeformed volume.",
       {in_solid, [](X x) { return Terms{-x.j_minus_1 * x.body_force}; }}}};
  if (traits(solid.law).hooke_strain == HookeStrain::green) {
    faults.push_back(
        {"solid.strain.linear", FaultKind::form, "The wall's law seems to take the small strain",
         "It needs Green's, E = (F^T F - I) / 2.",
         strain_fault([](const Matrix3& h) { return scaled(-1.0, transposed(h) * h); })});
    faults.push_back(
        {"solid.strain.left", FaultKind::form, "The wall's strain seems to be made of F F^T",
         "It needs F^T F. Libraries differ in which index of a gradient comes first.",
         strain_fault([](const Matrix3& h) { return h * transposed(h) - transposed(h) * h; })});
  }
  if (!is_compressible(solid)) {
    if (!solid.energy) faults.push_back(other_law(solid, Law::linear));
    faults.push_back(
        {"solid.volume.linearised",
         FaultKind::form,
         "The wall seems to keep div u = 0",
         "At finite strain it must keep J = 1.",
         {in_solid, [](X x) { return Terms{.constraint = trace(x.h) - x.j_minus_1}; }}});
    return faults;
  }
  if (solid.energy) return faults;
  // The wall may follow any other compressible law. Those with volumetric forms are tried last.
  auto rivals = std::vector(all_laws.begin(), all_laws.end());
  std::ranges::stable_partition(rivals, [](Law law) { return !traits(law).has_volumetric_form; });
  for (const Law law : rivals) {
    const LawTraits row = traits(law);
    if (law == Law::hyperelastic || !row.can_be_compressible || !row.is_geometrically_nonlinear)
      continue;
    for (std::size_t i = 0; i < (row.has_volumetric_form ? volumetric_names().size() : 1); ++i) {
      const auto volumetric = static_cast<Volumetric>(i);
      if (law != solid.law || volumetric != solid.volumetric)
        faults.push_back(other_law(solid, law, volumetric));
    }
  }
  return faults;
}

/// Returns a stress of the shear modulus times J to some power, which acts alike in all directions.
Fault stress_at_rest(double power) {
  return {
      "solid.stress.at-rest",
      FaultKind::extra,
      "The wall seems to have a stress when it is not strained, of {:.2g} times its shear modulus",
      "Look for invariants of a 2 x 2 tensor, which lack the 1 out of the plane, and for a "
      "missing -I in the law. A constant that is added to the fluid's pressure in the load "
      "looks much the same.",
      {in_solid, [power](X x) {
         const double stress = x.parameters->solid.shear_modulus * std::pow(x.j, power);
         return Terms{.flux = pulled_back(x, plus_identity(Matrix3{}, stress))};
       }}};
}

}  // namespace

std::vector<Fault> wall_faults(const Parameters& parameters) {
  std::vector<Fault> faults = faults_at_any_strain(parameters.solid);
  faults.push_back(stress_at_rest(0));
  if (!is_geometrically_nonlinear(parameters)) return faults;
  // A neo-Hookean law without its -I has the power -1, and one whose isochoric invariant lacks the
  // 1 out of the plane has -5/3. Green's strain without its -I adds a multiple of F.
  for (const double power : {-1.0, -5.0 / 3}) faults.push_back(stress_at_rest(power));
  faults.push_back(stress_at_rest(0));
  faults.back().change.terms = [](X x) {
    return Terms{.flux = scaled(x.parameters->solid.shear_modulus, plus_identity(x.h, 1))};
  };
  std::ranges::move(finite_strain_faults(parameters.solid), std::back_inserter(faults));
  return faults;
}

}  // namespace fsi_analytic
