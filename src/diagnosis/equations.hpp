// The equations on the undeformed domain, with the solver's own mesh motion. F is the deformation
// gradient of the wall or of the fluid's mesh, J = det F, w the mesh's velocity and L = grad v F⁻¹:
//
//   fluid   J (rho (dv/dt + L (v - w)) - f)·phi + J (mu (L + Lᵀ) - p I) F⁻ᵀ : grad phi + J tr L psi
//   wall    (rho dv/dt - f)·phi + P : grad phi, and (J - 1) psi if it is incompressible
//
// The linear problem has F = I and no advection.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "diagnosis/point_state.hpp"

namespace fsi_analytic {

/// Which equations a term enters.
enum class Channel {
  balance,  ///< Those of its region, and the balance of tractions on the interface
  load,     ///< Only that balance
  motion,   ///< The continuity of the velocity there
};

struct Integrand {
  Region region;
  std::function<Terms(const PointState&)> terms;
  Channel channel = Channel::balance;
};

/// The right equations are the sum of these. Each is one physical effect, so that their sizes give
/// the equations' scales.
std::vector<Integrand> right_equations();
/// The same for the constraints, whose terms are all of one kind.
std::vector<Integrand> constraint_scales();

/// What a right solver's time scheme adds to the equations: each at most about once.
std::vector<Integrand> scheme_errors(const Parameters& parameters);

// Parts of the equations, for the table of faults.
double fluid_mass(const PointState& x);  ///< rho J
Vector2 advection(const PointState& x, const Tensor2& gradient);
Tensor2 viscous_stress(const PointState& x, const Tensor2& gradient);
/// J sigma F⁻ᵀ
Tensor2 pulled_back(const PointState& x, const Tensor2& stress);
Terms fluid_momentum(const PointState& x);
/// The wall's Piola stress under a law, without the pressure of an incompressible one.
Tensor2 elastic_stress(const PointState& x, const Solid& solid);
Tensor2 pressure_stress(const PointState& x);

}  // namespace fsi_analytic
