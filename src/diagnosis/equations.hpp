// The equations on the undeformed domain, with the solver's own mesh motion. F is the deformation
// gradient of the wall or of the fluid's mesh, J = det F, w the mesh's velocity and L = grad v F⁻¹:
//
//   fluid   J (rho (dv/dt + L (v - w)) - f)·phi + J (mu (L + Lᵀ) - p I) F⁻ᵀ : grad phi + J tr L psi
//   wall    (rho dv/dt - f)·phi + P : grad phi, and (J - 1) psi if it is incompressible
//
// The linear problem has F = I and no advection.
#pragma once

#include <functional>
#include <vector>

#include "diagnosis/point_state.hpp"

namespace fsi_analytic {

/// Which equations a term enters: those of its region, the balance of tractions on the interface,
/// or the continuity of the velocity there.
enum class Enters { region_and_traction, traction, motion };

struct Integrand {
  Region region;
  std::function<Terms(const PointState&)> terms;
  Enters enters = Enters::region_and_traction;
};

/// The right equations are the sum of these. Each is one physical effect, so that their sizes give
/// the equations' scales.
std::vector<Integrand> right_equations();
/// A constraint has one term, which should vanish, so these give its scale: a gradient's size.
std::vector<Integrand> constraint_scales();

/// These are the leading errors of time schemes. A right solver has each at most about once.
std::vector<Integrand> scheme_errors(const Parameters& parameters);

// The table of faults is written in these parts of the equations.
double fluid_mass(const PointState& x);  ///< rho J
Vector2 advection(const PointState& x, const Tensor2& gradient);
Tensor2 viscous_stress(const PointState& x, const Tensor2& gradient);
Tensor2 pulled_back(const PointState& x, const Tensor2& stress);  ///< J sigma F⁻ᵀ
Terms fluid_inertia(const PointState& x);
Terms fluid_momentum(const PointState& x);
double wall_mass(const PointState& x);  ///< rho
/// Returns the wall's Piola stress under a law, without the pressure of an incompressible one.
Tensor2 elastic_stress(const PointState& x, const Solid& solid);
Tensor2 pressure_stress(const PointState& x);

}  // namespace fsi_analytic
