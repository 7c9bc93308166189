#include "diagnosis/equations.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

double magnitude(const Tensor2& t) { return std::sqrt(trace(t * transposed(t))); }

double volume_change(const PointState& x) {
  if (is_compressible(x.parameters->solid)) return 0;
  return is_geometrically_nonlinear(*x.parameters) ? x.j_minus_1 : trace(x.h);
}

}  // namespace

double fluid_mass(const PointState& x) { return inertia(*x.parameters, Region::fluid) * x.j; }
double wall_mass(const PointState& x) { return inertia(*x.parameters, Region::solid); }

Vector2 advection(const PointState& x, const Tensor2& gradient) {
  return is_geometrically_nonlinear(*x.parameters) ? gradient * (x.v - x.w) : Vector2{};
}

Tensor2 viscous_stress(const PointState& x, const Tensor2& gradient) {
  return scaled(x.parameters->fluid.viscosity, gradient + transposed(gradient));
}

Tensor2 pulled_back(const PointState& x, const Tensor2& stress) {
  return scaled(x.j, stress * transposed(x.inverse));
}

Tensor2 pressure_stress(const PointState& x) {
  if (x.region == Region::solid && is_compressible(x.parameters->solid)) return {};
  return scaled(-x.p * x.j, transposed(x.inverse));
}

Terms fluid_inertia(const PointState& x) { return {fluid_mass(x) * (x.rate + advection(x, x.l))}; }

Terms fluid_momentum(const PointState& x) {
  return fluid_inertia(x) +
         Terms{-x.j * x.body_force, pulled_back(x, viscous_stress(x, x.l)) + pressure_stress(x)};
}

Tensor2 elastic_stress(const PointState& x, const Solid& solid) {
  const Tensor2 stress = cauchy_stress(solid, Strain<Tensor2, double>{x.h, x.j_minus_1});
  return traits(solid.law).is_geometrically_nonlinear ? pulled_back(x, stress) : stress;
}

std::vector<Integrand> right_equations() {
  using X = const PointState&;
  const auto pressure = [](X x) { return Terms{.flux = pressure_stress(x)}; };
  const auto velocity = [](X x) { return on_interface(x.place, x.v, x.grad_v); };
  return {{Region::fluid, fluid_inertia},
          {Region::fluid, [](X x) { return Terms{-x.j * x.body_force}; }},
          {Region::fluid,
           [](X x) {
             return Terms{.flux = pulled_back(x, viscous_stress(x, x.l)),
                          .constraint = x.j * trace(x.l)};
           }},
          {Region::fluid, pressure},
          {Region::fluid, velocity, Enters::motion},
          {Region::solid, [](X x) { return Terms{wall_mass(x) * x.rate}; }},
          {Region::solid, [](X x) { return Terms{-1 * x.body_force}; }},
          {Region::solid,
           [](X x) {
             return Terms{.flux = elastic_stress(x, x.parameters->solid),
                          .constraint = volume_change(x)};
           }},
          {Region::solid, pressure},
          {Region::solid, velocity, Enters::motion}};
}

std::vector<Integrand> constraint_scales() {
  return {{Region::fluid, [](const PointState& x) { return Terms{.constraint = magnitude(x.l)}; }},
          {Region::solid, [](const PointState& x) { return Terms{.constraint = magnitude(x.h)}; }}};
}

std::vector<Integrand> scheme_errors(const Parameters& parameters) {
  using X = const PointState&;
  std::vector<Integrand> errors;
  // By Taylor's series, backward Euler gives y' - dt y''/2 for y', and BDF2 gives y' - dt² y'''/3.
  // That holds for the fluid's dv/dt and for w. The wall's acceleration has the error twice.
  for (const std::size_t n : {0, 1}) {
    errors.push_back(
        {Region::fluid, [n](X x) { return Terms{0.5 * fluid_mass(x) * x.rate_changes[n]}; }});
    errors.push_back({Region::solid, [n](X x) { return Terms{wall_mass(x) * x.rate_changes[n]}; }});
    if (is_geometrically_nonlinear(parameters))
      errors.push_back({Region::fluid,
                        [n](X x) { return Terms{0.5 * fluid_mass(x) * (x.l * x.w_changes[n])}; }});
  }
  // A projection or a midpoint rule has the pressure of half a step earlier.
  errors.push_back({Region::fluid, [](X x) {
                      return Terms{.flux = scaled(0.5 * x.p_change * x.j, transposed(x.inverse))};
                    }});
  // A solver with advection is right on the linear problem too, up to this term.
  if (!is_geometrically_nonlinear(parameters))
    errors.push_back({Region::fluid, [](X x) { return Terms{fluid_mass(x) * (x.l * x.v)}; }});
  return errors;
}

}  // namespace fsi_analytic
