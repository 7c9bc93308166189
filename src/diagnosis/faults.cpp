#include "diagnosis/faults.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using X = const PointState&;
using enum FaultKind;
constexpr Region in_fluid = Region::fluid;
constexpr Region in_solid = Region::solid;

Terms of_stress(X x, const Tensor2& stress) { return {.flux = pulled_back(x, stress)}; }
Vector2 transverse_rate(X x) { return {0, x.rate.s}; }

/// Keeps only the entries of a tensor that lie on its diagonal in the coordinates x, y and z.
Tensor2 cartesian_diagonal(X x, const Tensor2& t) {
  const auto& [z, s, around] = x.place.axes;
  Tensor diagonal{};
  for (std::size_t k = 0; k < 3; ++k)
    diagonal[4 * k] = t.zz * z[k] * z[k] + (t.zs + t.sz) * z[k] * s[k] + t.ss * s[k] * s[k] +
                      t.hoop * around[k] * around[k];
  return x.place.of(diagonal);
}

std::vector<Fault> fluid_faults() {
  return {
      {"fluid.density",
       factor,
       "The fluid's inertia",
       "Look at the density's value and units, and at the weights of the time scheme.",
       {in_fluid, fluid_inertia}},
      {"fluid.inertia.transverse",
       factor,
       "The fluid's dv/dt across the axis",
       "Look at the mass matrix, and at loops over the components.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * transverse_rate(x)}; }}},
      {"fluid.viscosity",
       factor,
       "The fluid's viscous stress",
       "The case gives the dynamic viscosity, and the stress is mu (grad v + grad v^T).",
       {in_fluid, [](X x) { return of_stress(x, viscous_stress(x, x.l)); }}},
      {"fluid.stress.unsymmetric",
       form,
       "The fluid's viscous stress seems to be mu grad v, without its transpose",
       "The Laplacian form is right inside the fluid, but gives the wall the wrong traction.",
       {in_fluid,
        [](X x) { return of_stress(x, scaled(-x.parameters->fluid.viscosity, transposed(x.l))); }}},
      {"fluid.stress.normal",
       factor,
       "The diagonal of the fluid's viscous stress",
       "Look for a factor of 2 in Voigt notation.",
       {in_fluid, [](X x) { return of_stress(x, cartesian_diagonal(x, viscous_stress(x, x.l))); }}},
      {"fluid.body-force",
       factor,
       "The fluid's body force",
       "Ours is per deformed volume, not per mass, and stands on the right-hand side.",
       {in_fluid, [](X x) { return Terms{-x.j * x.body_force}; }}},
  };
}

std::vector<Fault> moving_fluid_faults() {
  // The wrong gradient may enter the viscous stress alone, or the advection too.
  const auto gradient_fault = [](bool in_advection) {
    return Fault{"fluid.map.gradient",
                 form,
                 "The fluid's velocity gradient seems to be taken by undeformed coordinates",
                 "On the moving mesh it is grad v F^-1. Look for a missing F^-1, or for shape "
                 "functions of the old mesh.",
                 {in_fluid, [in_advection](X x) {
                    const Tensor2 excess = x.grad_v - x.l;
                    return of_stress(x, viscous_stress(x, excess)) +
                           Terms{(in_advection ? fluid_mass(x) : 0) * advection(x, excess)};
                  }}};
  };
  // Without J a term T becomes T / J, which changes it by -(J - 1) / J T. The solver may lack J in
  // all terms, in all but the body force, or in the inertia alone.
  const auto volume_fault = [](const std::function<Terms(X)>& term) {
    return Fault{"fluid.map.volume",
                 form,
                 "The fluid's equations seem to lack J, the change of the cells' volume",
                 "Integrals over the undeformed mesh need J = det F.",
                 {in_fluid, [term](X x) { return (-x.j_minus_1 / x.j) * term(x); }}};
  };
  return {
      {"fluid.advection",
       factor,
       "The fluid's advection term",
       "Look at rho grad v (v - w) in the momentum equation, and at a switch for Stokes flow.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * advection(x, x.l)}; }}},
      {"fluid.advection.transposed",
       form,
       "The fluid's advection term seems to have the transposed gradient",
       "It is (v - w)_j dv_i/dx_j. Libraries differ in which index of a gradient comes first.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * advection(x, transposed(x.l) - x.l)}; }}},
      {"fluid.mesh-velocity",
       factor,
       "The mesh velocity in the fluid's advection term",
       "The fluid is advected by v - w. Look at how w is computed and passed on.",
       {in_fluid, [](X x) { return Terms{-fluid_mass(x) * (x.l * x.w)}; }}},
      gradient_fault(true),
      gradient_fault(false),
      volume_fault(fluid_momentum),
      volume_fault([](X x) { return fluid_momentum(x) + Terms{x.j * x.body_force}; }),
      volume_fault(fluid_inertia),
      {"fluid.map.area",
       form,
       "The fluid's stress seems to lack F^-T, the change of areas",
       "On the undeformed mesh the stress enters as J sigma F^-T.",
       {in_fluid,
        [](X x) {
          const Tensor2 stress = plus_identity(viscous_stress(x, x.l), -x.p);
          return Terms{.flux = scaled(x.j, stress) - pulled_back(x, stress)};
        }}},
      {"fluid.continuity.undeformed",
       form,
       "The fluid's divergence seems to be taken by undeformed coordinates",
       "On the moving mesh it is tr(grad v F^-1).",
       {in_fluid, [](X x) { return Terms{.constraint = x.j * trace(x.grad_v - x.l)}; }}},
      {"fluid.body-force",
       form,
       "The fluid's body force seems to be taken per undeformed volume",
       "Ours is per deformed volume, so it needs J on the undeformed mesh.",
       {in_fluid, [](X x) { return Terms{x.j_minus_1 * x.body_force}; }}},
  };
}

std::vector<Fault> solid_faults(const Solid& solid) {
  Solid without_lame = solid;
  without_lame.poisson_ratio = is_compressible(solid) ? 0 : solid.poisson_ratio;
  return {
      {"solid.density",
       factor,
       "The wall's inertia",
       "Look at the density's value and units, and at the weights of the time scheme.",
       {in_solid, [](X x) { return Terms{wall_mass(x) * x.rate}; }}},
      {"solid.inertia.transverse",
       factor,
       "The wall's inertia across the axis",
       "Look at the mass matrix, and at loops over the components.",
       {in_solid, [](X x) { return Terms{wall_mass(x) * transverse_rate(x)}; }}},
      {"solid.modulus",
       factor,
       "The wall's stress",
       "The case gives the shear modulus; Young's is 2 (1 + nu) times that.",
       {in_solid, [solid](X x) { return Terms{.flux = elastic_stress(x, solid)}; }}},
      {"solid.lame",
       factor,
       "The wall's Lame constant lambda",
       "A channel is in plane strain, not plane stress: lambda = 2 mu nu / (1 - 2 nu).",
       {in_solid,
        [=](X x) {
          return Terms{.flux = elastic_stress(x, solid) - elastic_stress(x, without_lame)};
        }}},
      {"solid.body-force",
       factor,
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
          form,
          "The wall seems to follow the law " + law_names()[slot(law)] + variant,
          "If that is the law that you mean, set solid.law in the case.",
          {in_solid, [=](X x) {
             return Terms{.flux = elastic_stress(x, other) - elastic_stress(x, right)};
           }}};
}

std::vector<Fault> finite_strain_faults(const Solid& solid) {
  // St Venant and Kirchhoff's P = F S is linear in 2 E = H + Hᵀ + HᵀH, so an excess in 2 E adds
  // F times Hooke's stress of that excess. The small strain lacks HᵀH, and F Fᵀ has H Hᵀ instead.
  const auto strain_fault = [solid](const std::function<Tensor2(const Tensor2&)>& excess) {
    return Integrand{in_solid, [=](X x) {
                       return Terms{.flux = plus_identity(x.h, 1.0) * hooke(solid, excess(x.h))};
                     }};
  };
  std::vector<Fault> faults{
      {"solid.stress.second-piola",
       form,
       "The wall's balance seems to hold the second Piola-Kirchhoff stress",
       "It needs the first, P = F S.",
       {in_solid,
        [solid](X x) {  // S - P = (F⁻¹ - I) P
          return Terms{.flux = plus_identity(x.inverse, -1.0) *
                               (elastic_stress(x, solid) + pressure_stress(x))};
        }}},
      {"solid.body-force",
       form,
       "The wall's body force seems to be taken per deformed volume",
       "Ours is per undeformed volume.",
       {in_solid, [](X x) { return Terms{-x.j_minus_1 * x.body_force}; }}}};
  if (traits(solid.law).hooke_strain == HookeStrain::green) {
    faults.push_back({"solid.strain.linear", form, "The wall's law seems to take the small strain",
                      "It needs Green's, E = (F^T F - I) / 2.", strain_fault([](const Tensor2& h) {
                        return scaled(-1.0, transposed(h) * h);
                      })});
    faults.push_back(
        {"solid.strain.left", form, "The wall's strain seems to be made of F F^T",
         "It needs F^T F. Libraries differ in which index of a gradient comes first.",
         strain_fault([](const Tensor2& h) { return h * transposed(h) - transposed(h) * h; })});
  }
  if (!is_compressible(solid)) {
    faults.push_back(other_law(solid, Law::linear));
    faults.push_back(
        {"solid.volume.linearised",
         form,
         "The wall seems to keep div u = 0",
         "At finite strain it must keep J = 1.",
         {in_solid, [](X x) { return Terms{.constraint = trace(x.h) - x.j_minus_1}; }}});
    return faults;
  }
  // The wall may follow any other compressible law. Those with volumetric forms are tried last.
  auto rivals = std::vector(all_laws.begin(), all_laws.end());
  std::ranges::stable_partition(rivals, [](Law law) { return !traits(law).has_volumetric_form; });
  for (const Law law : rivals) {
    const LawTraits row = traits(law);
    if (!row.can_be_compressible || !row.is_geometrically_nonlinear) continue;
    for (std::size_t i = 0; i < (row.has_volumetric_form ? volumetric_names().size() : 1); ++i) {
      const auto volumetric = static_cast<Volumetric>(i);
      if (law != solid.law || volumetric != solid.volumetric)
        faults.push_back(other_law(solid, law, volumetric));
    }
  }
  return faults;
}

// By the divergence theorem, the load of a stress P on the wall is the integral of div P·phi +
// P : grad phi over the fluid, for a phi that spans the interface. For the whole stress that is the
// fluid's momentum balance. The pressure alone has P = -p J F⁻ᵀ, and div P = -J F⁻ᵀ grad p.
std::vector<Fault> interface_faults() {
  const std::string lag_advice =
      "That is explicit coupling. Iterate within each step, or look at the order in which data is "
      "exchanged.";
  return {
      {"interface.traction",
       factor,
       "The fluid's load on the wall",
       "Look for a pressure that is divided by the density, at the normal's sign, and at units.",
       {in_fluid, fluid_momentum, Enters::traction}},
      {"interface.traction.pressure-only",
       form,
       "The wall seems to be loaded by the pressure alone",
       "It also carries the fluid's viscous traction.",
       {in_fluid,
        [](X x) {
          return Terms{-x.j * (transposed(x.inverse) * x.grad_p), pressure_stress(x)} -
                 fluid_momentum(x);
        },
        Enters::traction}},
      {"interface.lag",
       lag,
       "The wall seems to get the load of the step before",
       lag_advice,
       {in_fluid, [](X x) { return x.lag; }, Enters::traction}},
      {"interface.lag",
       lag,
       "The fluid seems to get the wall's velocity of the step before",
       lag_advice,
       {in_solid, [](X x) { return x.lag; }, Enters::motion}},
  };
}

}  // namespace

std::vector<Fault> possible_faults(const Parameters& parameters) {
  std::vector<Fault> all = fluid_faults();
  const auto add = [&](std::vector<Fault> more) {
    std::ranges::move(more, std::back_inserter(all));
  };
  if (is_geometrically_nonlinear(parameters)) add(moving_fluid_faults());
  add(solid_faults(parameters.solid));
  if (is_geometrically_nonlinear(parameters)) add(finite_strain_faults(parameters.solid));
  add(interface_faults());
  if (!has_body_force(parameters))
    std::erase_if(all, [](const Fault& fault) { return fault.name.ends_with("body-force"); });
  return all;
}

}  // namespace fsi_analytic
