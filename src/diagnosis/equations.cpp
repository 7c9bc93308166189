#include "diagnosis/equations.hpp"

#include <cmath>

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

double magnitude(const Tensor2& t) { return std::sqrt(trace(t * transposed(t))); }

Terms fluid_inertia(const PointState& x) { return {fluid_mass(x) * (x.rate + advection(x, x.l))}; }

double volume_change(const PointState& x) {
  if (is_compressible(x.parameters->solid)) return 0;
  return is_geometrically_nonlinear(*x.parameters) ? x.j_minus_1 : trace(x.h);
}

}  // namespace

double fluid_mass(const PointState& x) { return inertia(*x.parameters, Region::fluid) * x.j; }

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
  return {
      {Region::fluid, fluid_inertia},
      {Region::fluid, [](X x) { return Terms{-x.j * x.body_force}; }},
      {Region::fluid,
       [](X x) {
         return Terms{.flux = pulled_back(x, viscous_stress(x, x.l)),
                      .constraint = x.j * trace(x.l)};
       }},
      {Region::fluid, pressure},
      {Region::fluid, velocity, Channel::motion},
      {Region::solid, [](X x) { return Terms{inertia(*x.parameters, Region::solid) * x.rate}; }},
      {Region::solid, [](X x) { return Terms{-1 * x.body_force}; }},
      {Region::solid,
       [](X x) {
         return Terms{.flux = elastic_stress(x, x.parameters->solid),
                      .constraint = volume_change(x)};
       }},
      {Region::solid, pressure},
      {Region::solid, velocity, Channel::motion}};
}

std::vector<Integrand> constraint_scales() {
  return {{Region::fluid, [](const PointState& x) { return Terms{.constraint = magnitude(x.l)}; }},
          {Region::solid, [](const PointState& x) { return Terms{.constraint = magnitude(x.h)}; }}};
}

std::vector<Integrand> scheme_errors(const Parameters& parameters) {
  using X = const PointState&;
  std::vector<Integrand> errors;
  // Backward Euler errs by half of the first change, and BDF2 by a third of the second. In the
  // solid they are applied twice.
  for (const std::size_t order : {0, 1}) {
    errors.push_back({Region::fluid,
                      [order](X x) { return Terms{0.5 * fluid_mass(x) * x.rate_changes[order]}; }});
    errors.push_back({Region::solid, [order](X x) {
                        return Terms{inertia(*x.parameters, Region::solid) * x.rate_changes[order]};
                      }});
    if (is_geometrically_nonlinear(parameters))
      errors.push_back({Region::fluid, [order](X x) {
                          return Terms{0.5 * fluid_mass(x) * (x.l * x.w_changes[order])};
                        }});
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
