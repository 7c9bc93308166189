#include "diagnosis/terms.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using X = const PointState&;

double volume_change(const LocalFields& x) {
  if (is_compressible(x.parameters->solid)) return 0;
  return is_geometrically_nonlinear(*x.parameters) ? x.j_minus_1 : trace(x.h);
}

/// A compressible wall has no pressure of its own.
Terms wall_pressure(const LocalFields& x) {
  return is_compressible(x.parameters->solid) ? Terms{} : Terms{.flux = pressure_stress(x)};
}

Terms viscous_terms(const LocalFields& x) {
  return {.flux = pulled_back(x, viscous_stress(x, x.l)), .constraint = x.j * trace(x.l)};
}

/// A term's dependence on one set of fields, while all else is that of the present state.
using Dependence = std::function<Terms(X, const LocalFields&)>;

/// By Taylor's series, backward Euler gives y' - dt y''/2 for y', which is about y' of half a step
/// before. So a multiple of the term's change over one step stands for any error of first order.
SchemeError first_order(SchemeError::Kind kind, std::string name, Region region,
                        const Dependence& term, Enters enters = Enters::region_and_load) {
  return {
      kind, std::move(name), {region, [=](X x) { return term(x, x.before) - term(x, x); }, enters}};
}

/// BDF2 gives y' - dt² y'''/3 for y', which holds a third of the second difference of y'.
SchemeError second_order(std::string name, Region region, const Dependence& term,
                         Enters enters = Enters::region_and_load) {
  const auto difference = [=](X x) {
    return 0.5 * (term(x, x.before) + term(x, x.after)) - term(x, x);
  };
  return {SchemeError::second_order, std::move(name), {region, difference, enters}};
}

}  // namespace

double fluid_mass(const LocalFields& x) { return inertia(*x.parameters, Region::fluid) * x.j; }
double wall_mass(const LocalFields& x) { return inertia(*x.parameters, Region::solid); }

Vec3 advection(const LocalFields& x, const Matrix3& gradient) {
  return is_geometrically_nonlinear(*x.parameters) ? gradient * (x.v - x.w) : Vec3{};
}

Matrix3 viscous_stress(const LocalFields& x, const Matrix3& gradient) {
  return viscous_stress(x.parameters->fluid, gradient);
}

Matrix3 viscous_stress(const Fluid& fluid, const Matrix3& gradient) {
  const Matrix3 twice_rate = gradient + transposed(gradient);
  return scaled(viscosity_at(fluid, twice_rate), twice_rate);
}

Matrix3 pulled_back(const LocalFields& x, const Matrix3& stress) {
  return scaled(x.j, stress * transposed(x.inverse));
}

Matrix3 pressure_stress(const LocalFields& x) { return scaled(-x.p * x.j, transposed(x.inverse)); }

Terms fluid_inertia(const LocalFields& x) { return {fluid_mass(x) * (x.rate + advection(x, x.l))}; }

Terms fluid_momentum(const LocalFields& x) {
  return fluid_inertia(x) +
         Terms{-x.j * x.body_force, pulled_back(x, viscous_stress(x, x.l)) + pressure_stress(x)};
}

Matrix3 elastic_stress(const LocalFields& x, const Solid& solid) {
  const auto [cosine, sine] = fibre_direction(solid);
  const auto square_of = [](const Vec3& a) { return Matrix3{{a[0] * a, a[1] * a, a[2] * a}}; };
  const Matrix3 stress = cauchy_stress(
      solid, Strain<Matrix3, double>{
                 x.h, x.j_minus_1, {square_of({cosine, 0, sine}), square_of({cosine, 0, -sine})}});
  return traits(solid.law).is_geometrically_nonlinear ? pulled_back(x, stress) : stress;
}

Terms wall_momentum(const LocalFields& x) {
  return wall_pressure(x) +
         Terms{wall_mass(x) * x.rate - x.body_force, elastic_stress(x, x.parameters->solid)};
}

Terms through_boundary(const LocalFrame& place, Direction e, const Vec3& a, const Matrix3& grad_a) {
  Terms terms{grad_a.column(e) + (e == radial ? place.curvature : 0) * a};
  for (std::size_t i = 0; i < 3; ++i) terms.flux.rows[i][e] = a[i];
  return terms;
}

std::vector<Integrand> right_equations() {
  // The interface is the fluid's outer boundary and the wall's inner one, so the two velocities
  // come with opposite signs.
  const auto velocity = [](X x) { return through_boundary(x.place, radial, x.v, x.grad_v); };
  return {{Region::fluid, fluid_inertia},
          {Region::fluid, [](X x) { return Terms{-x.j * x.body_force}; }},
          {Region::fluid, viscous_terms},
          {Region::fluid, [](X x) { return Terms{.flux = pressure_stress(x)}; }},
          {Region::fluid, velocity, Enters::motion},
          {Region::solid, [](X x) { return Terms{wall_mass(x) * x.rate}; }},
          {Region::solid, [](X x) { return Terms{-1 * x.body_force}; }},
          {Region::solid,
           [](X x) {
             return Terms{.flux = elastic_stress(x, x.parameters->solid),
                          .constraint = volume_change(x)};
           }},
          {Region::solid, wall_pressure},
          {Region::solid, velocity, Enters::motion},
          {Region::solid, [](X x) { return Terms{x.v}; }, Enters::kinematics},
          {Region::solid, [](X x) { return Terms{-1 * x.w}; }, Enters::kinematics}};
}

std::vector<Integrand> constraint_scales() {
  return {{Region::fluid, [](X x) { return Terms{.constraint = frobenius_norm(x.l)}; }},
          {Region::solid, [](X x) { return Terms{.constraint = frobenius_norm(x.h)}; }}};
}

std::vector<SchemeError> scheme_errors(const Parameters& parameters, bool has_wall_velocity) {
  using At = const LocalFields&;
  constexpr Region fluid = Region::fluid;
  constexpr Region wall = Region::solid;
  constexpr auto usual = SchemeError::usual_first_order;
  constexpr auto other = SchemeError::other_first_order;
  std::vector<SchemeError> errors;
  const auto add_derivative = [&](const std::string& name, Region region, const Dependence& term,
                                  Enters enters = Enters::region_and_load) {
    errors.push_back(first_order(usual, name, region, term, enters));
    errors.push_back(second_order(name, region, term, enters));
  };
  add_derivative("the fluid's dv/dt", fluid,
                 [](X x, At y) { return Terms{fluid_mass(x) * y.rate}; });
  add_derivative("the wall's acceleration", wall,
                 [](X x, At y) { return Terms{wall_mass(x) * y.rate}; });
  add_derivative(
      "the wall's du/dt", wall, [](X, At y) { return Terms{y.w}; }, Enters::kinematics);
  add_derivative("the fluid's pressure", fluid,
                 [](X x, At y) { return Terms{.flux = scaled(y.p * x.j, transposed(x.inverse))}; });

  const Dependence wall_velocity = [](X x, At y) {
    return through_boundary(x.place, radial, y.v, y.grad_v);
  };
  const std::string passed_on = "the wall's velocity that the fluid gets";
  errors.push_back(second_order(passed_on, wall, wall_velocity, Enters::motion));
  if (has_wall_velocity) {
    // The fluid may follow the rate of the wall's displacement, and not the wall's velocity.
    errors.push_back(
        {usual,
         passed_on,
         {wall,
          [](X x) { return through_boundary(x.place, radial, x.w - x.v, x.grad_w - x.grad_v); },
          Enters::motion}});
  } else {
    errors.push_back(first_order(usual, passed_on, wall, wall_velocity, Enters::motion));
  }

  if (has_body_force(parameters)) {
    errors.push_back({other,
                      "the fluid's body force",
                      {fluid, [](X x) { return Terms{x.j * (x.earlier_force - x.body_force)}; }}});
    errors.push_back(first_order(other, "the wall's body force", wall,
                                 [](X, At y) { return Terms{y.body_force}; }));
  }
  if (!is_geometrically_nonlinear(parameters)) {
    errors.push_back({SchemeError::nonlinear,
                      "advection",
                      {fluid, [](X x) { return Terms{fluid_mass(x) * (x.l * x.v)}; }}});
    return errors;
  }
  add_derivative("the mesh's velocity", fluid,
                 [](X x, At y) { return Terms{fluid_mass(x) * (x.l * y.w)}; });
  errors.push_back(first_order(other, "the velocity that advects the fluid", fluid,
                               [](X x, At y) { return Terms{fluid_mass(x) * (x.l * y.v)}; }));
  errors.push_back(first_order(other, "the gradient in the fluid's advection", fluid,
                               [](X x, At y) { return Terms{fluid_mass(x) * advection(x, y.l)}; }));
  errors.push_back(first_order(other, "the shape of the fluid's mesh", fluid, [](X x, At y) {
    LocalFields on_that_mesh = x;
    on_that_mesh.h = y.h;
    on_that_mesh.complete();
    return fluid_momentum(on_that_mesh) +
           Terms{.constraint = viscous_terms(on_that_mesh).constraint};
  }));
  if (has_body_force(parameters)) {
    errors.push_back(
        {other,
         "the points at which the fluid's body force is taken",
         {fluid, [](X x) { return Terms{x.j * (x.before.body_force - x.earlier_force)}; }}});
  }
  return errors;
}

}  // namespace fsi_analytic
