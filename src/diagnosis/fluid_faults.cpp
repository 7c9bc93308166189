// The mistakes in the fluid's equations.
#include "diagnosis/faults.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using X = const PointState&;
constexpr Region in_fluid = Region::fluid;

Terms of_stress(X x, const Matrix3& stress) { return {.flux = pulled_back(x, stress)}; }

/// Keeps only the entries of a tensor that lie on its diagonal in the coordinates x, y and z.
Matrix3 cartesian_diagonal(X x, const Matrix3& t) {
  const Matrix3 cartesian = transposed(x.place.axes) * t * x.place.axes;
  Matrix3 diagonal;
  for (std::size_t k = 0; k < 3; ++k) diagonal.rows[k][k] = cartesian.rows[k][k];
  return x.place.of(diagonal);
}

std::vector<Fault> faults_on_any_mesh() {
  return {
      {"fluid.density",
       FaultKind::factor,
       "The fluid's inertia",
       "Look at the density's value and units, and at the weights of the time scheme.",
       {in_fluid, fluid_inertia}},
      {"fluid.inertia.transverse",
       FaultKind::factor,
       "The fluid's dv/dt across the axis",
       "Look at the mass matrix, and at loops over the components.",
       {in_fluid,
        [](X x) {
          return Terms{fluid_mass(x) * Vec3{0, x.rate[radial], x.rate[azimuthal]}};
        }},
       "fluid.density"},
      {"fluid.viscosity",
       FaultKind::factor,
       "The fluid's viscous stress",
       "The case gives the dynamic viscosity, and the stress is mu (grad v + grad v^T).",
       {in_fluid, [](X x) { return of_stress(x, viscous_stress(x, x.l)); }}},
      {"fluid.stress.unsymmetric",
       FaultKind::form,
       "The fluid's viscous stress seems to be mu grad v, without its transpose",
       "The Laplacian form is right inside the fluid, but gives the wall the wrong traction.",
       {in_fluid,
        [](X x) {
          return of_stress(x, scaled(-viscosity_at(x.parameters->fluid, x.l + transposed(x.l)),
                                     transposed(x.l)));
        }}},
      {"fluid.stress.normal",
       FaultKind::factor,
       "The diagonal of the fluid's viscous stress",
       "Look for a factor of 2 in Voigt notation.",
       {in_fluid, [](X x) { return of_stress(x, cartesian_diagonal(x, viscous_stress(x, x.l))); }},
       "fluid.viscosity"},
      {"fluid.body-force",
       FaultKind::factor,
       "The fluid's body force",
       "Ours is per deformed volume, not per mass, and stands on the right-hand side.",
       {in_fluid, [](X x) { return Terms{-x.j * x.body_force}; }}},
  };
}

std::vector<Fault> faults_on_a_moving_mesh() {
  // The wrong gradient may enter the viscous stress alone, or the advection too.
  const auto gradient_fault = [](bool in_advection) {
    return Fault{"fluid.map.gradient",
                 FaultKind::form,
                 "The fluid's velocity gradient seems to be taken by undeformed coordinates",
                 "On the moving mesh it is grad v F^-1. Look for a missing F^-1, or for shape "
                 "functions of the old mesh.",
                 {in_fluid, [in_advection](X x) {
                    const Matrix3 excess = x.grad_v - x.l;
                    return of_stress(x, viscous_stress(x, excess)) +
                           Terms{(in_advection ? fluid_mass(x) : 0) * advection(x, excess)};
                  }}};
  };
  // Without J a term T becomes T / J, which changes it by -(J - 1) / J T. The solver may lack J in
  // all terms, in all but the body force, or in the inertia alone.
  const auto volume_fault = [](const std::function<Terms(X)>& term) {
    return Fault{"fluid.map.volume",
                 FaultKind::form,
                 "The fluid's equations seem to lack J, the change of the cells' volume",
                 "Integrals over the undeformed mesh need J = det F.",
                 {in_fluid, [term](X x) { return (-x.j_minus_1 / x.j) * term(x); }}};
  };
  return {
      {"fluid.inertia",
       FaultKind::factor,
       "The fluid's dv/dt",
       "Its advection term has the right density. Look at the weights and the history of the time "
       "scheme.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * x.rate}; }},
       "fluid.density"},
      {"fluid.advection",
       FaultKind::factor,
       "The fluid's advection term",
       "Look at rho grad v (v - w) in the momentum equation, and at a switch for Stokes flow.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * advection(x, x.l)}; }},
       "fluid.density"},
      {"fluid.advection.transposed",
       FaultKind::form,
       "The fluid's advection term seems to have the transposed gradient",
       "It is (v - w)_j dv_i/dx_j. Libraries differ in which index of a gradient comes first.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * advection(x, transposed(x.l) - x.l)}; }}},
      {"fluid.mesh-velocity",
       FaultKind::factor,
       "The mesh velocity in the fluid's advection term",
       "The fluid is advected by v - w. Look at how w is computed and passed on.",
       {in_fluid, [](X x) { return Terms{-fluid_mass(x) * (x.l * x.w)}; }},
       "fluid.density"},
      {"fluid.mesh-flux",
       FaultKind::factor,
       "The mesh's flux in the fluid's advection term",
       "In the conservative form, momentum is carried by the flux of v - w. Look at where the flux "
       "is made relative to the mesh.",
       {in_fluid,
        [](X x) {  // -div (v ⊗ w) = -L w - v div w
          return Terms{-fluid_mass(x) * (x.l * x.w + trace(x.grad_w * x.inverse) * x.v)};
        }},
       "fluid.density"},
      {"fluid.mesh-velocity.transposed",
       FaultKind::form,
       "The mesh velocity's term seems to have the transposed gradient",
       "It is -w_j dv_i/dx_j. Libraries differ in which index of a gradient comes first.",
       {in_fluid, [](X x) { return Terms{fluid_mass(x) * ((x.l - transposed(x.l)) * x.w)}; }}},
      gradient_fault(true),
      gradient_fault(false),
      volume_fault(fluid_momentum),
      volume_fault([](X x) { return fluid_momentum(x) + Terms{x.j * x.body_force}; }),
      volume_fault(fluid_inertia),
      {"fluid.map.area",
       FaultKind::form,
       "The fluid's stress seems to lack F^-T, the change of areas",
       "On the undeformed mesh the stress enters as J sigma F^-T.",
       {in_fluid,
        [](X x) {
          const Matrix3 stress = plus_identity(viscous_stress(x, x.l), -x.p);
          return Terms{.flux = scaled(x.j, stress) - pulled_back(x, stress)};
        }}},
      {"fluid.continuity.undeformed",
       FaultKind::form,
       "The fluid's divergence seems to be taken by undeformed coordinates",
       "On the moving mesh it is tr(grad v F^-1).",
       {in_fluid, [](X x) { return Terms{.constraint = x.j * trace(x.grad_v - x.l)}; }}},
      {"fluid.body-force",
       FaultKind::form,
       "The fluid's body force seems to be taken per undeformed volume",
       "Ours is per deformed volume, so it needs J on the undeformed mesh.",
       {in_fluid, [](X x) { return Terms{x.j_minus_1 * x.body_force}; }}},
      {"fluid.body-force.position",
       FaultKind::form,
       "The fluid's body force seems to be taken at the undeformed points",
       "Evaluate it in the current frame, at the points to which your mesh has moved.",
       {in_fluid, [](X x) { return Terms{x.j * (x.body_force - x.force_at_rest)}; }}},
      {"fluid.body-force.position",
       FaultKind::form,
       "The fluid's body force seems to be taken where our mesh is, and not where yours is",
       "The reference frame follows our mesh's motion. Evaluate the force in the current frame, at "
       "the points to which your mesh has moved.",
       {in_fluid, [](X x) { return Terms{x.j * (x.body_force - x.force_on_our_mesh)}; }}},
  };
}

}  // namespace

std::vector<Fault> fluid_faults(const Parameters& parameters) {
  std::vector<Fault> faults = faults_on_any_mesh();
  if (is_geometrically_nonlinear(parameters))
    std::ranges::move(faults_on_a_moving_mesh(), std::back_inserter(faults));
  return faults;
}

}  // namespace fsi_analytic
