// The equations on the undeformed domain, with the solver's own mesh motion. F is the deformation
// gradient of the wall or of the fluid's mesh, J = det F, w the mesh's velocity and L = grad v F⁻¹:
//
//   fluid   J (rho (dv/dt + L (v - w)) - f)·phi + J (mu (L + Lᵀ) - p I) F⁻ᵀ : grad phi + J tr L psi
//   wall    (rho dv/dt - f)·phi + P : grad phi, and (J - 1) psi if it is incompressible
//
// The linear problem has F = I and no advection.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "diagnosis/point_state.hpp"

namespace fsi_analytic {

/// A point's share of a weak form: force·phi + flux : grad phi + constraint psi, per undeformed
/// volume.
struct Terms {
  friend Terms operator+(const Terms& a, const Terms& b) {
    return {a.force + b.force, a.flux + b.flux, a.constraint + b.constraint, a.load + b.load};
  }
  friend Terms operator*(double c, const Terms& a) {
    return {c * a.force, scaled(c, a.flux), c * a.constraint, c * a.load};
  }
  friend Terms operator-(const Terms& a, const Terms& b) { return a + -1 * b; }

  Vec3 force{};
  Matrix3 flux{};
  double constraint = 0;
  Vec3 load{};  ///< Only this field's value on the interface counts, as a load on the wall.
};

/// Says which equations a term enters. A term of a region's own equations also enters the balance
/// of loads on the interface, since the test functions of that span both regions.
enum class Enters { region_and_load, load, motion, kinematics };

struct Integrand {
  Region region;
  std::function<Terms(const PointState&)> terms;
  Enters enters = Enters::region_and_load;
};

/// The right equations are the sum of these. Each is one physical effect, so that their sizes give
/// the equations' scales.
std::vector<Integrand> right_equations();
/// A constraint has one term, which should vanish, so these give its scale: a gradient's size.
std::vector<Integrand> constraint_scales();

/// A way in which a right solver may differ from the equations. It has each at most about once.
struct SchemeError {
  enum Kind {
    usual_first_order,  ///< Backward Euler or a projection method has it.
    other_first_order,  ///< A term is taken from the step before.
    second_order,
    nonlinear,  ///< A nonlinear solver is right on the linear problem too, up to this term.
  };

  Kind kind;
  std::string term;  ///< What errs, in words
  Integrand change;
};

/// Without the wall's own velocity, the solver's difference of the displacement is unknown.
std::vector<SchemeError> scheme_errors(const Parameters& parameters, bool has_wall_velocity);

// The table of faults is written in these parts of the equations.
double fluid_mass(const LocalFields& x);  ///< rho J
Vec3 advection(const LocalFields& x, const Matrix3& gradient);
Matrix3 viscous_stress(const LocalFields& x, const Matrix3& gradient);
Matrix3 viscous_stress(const Fluid& fluid, const Matrix3& gradient);
Matrix3 pulled_back(const LocalFields& x, const Matrix3& stress);  ///< J sigma F⁻ᵀ
Matrix3 pressure_stress(const LocalFields& x);                     ///< -p J F⁻ᵀ
Terms fluid_inertia(const LocalFields& x);
Terms fluid_momentum(const LocalFields& x);
double wall_mass(const LocalFields& x);  ///< rho
/// Returns the wall's Piola stress under a law, without the pressure of an incompressible one.
Matrix3 elastic_stress(const LocalFields& x, const Solid& solid);
Terms wall_momentum(const LocalFields& x);

/// Returns the terms of div ((a·phi) e) = (da/de + a div e)·phi + a·dphi/de, for a vector field a
/// and the axial or radial direction e. By the divergence theorem, their integral over a region is
/// that of a·phi over its boundaries that face along e, less that over those that face against it.
Terms through_boundary(const LocalFrame& place, Direction e, const Vec3& a, const Matrix3& grad_a);

}  // namespace fsi_analytic
