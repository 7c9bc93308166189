// The mistakes in what the two regions pass to each other.
//
// By the divergence theorem, the load of a stress P on the wall is the integral of div P·phi +
// P : grad phi over the fluid, for a phi that spans the interface. For the whole stress that is the
// fluid's momentum balance.
#include "diagnosis/faults.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using X = const PointState&;

/// The pressure alone has P = -p J F⁻ᵀ, and so div P = -J F⁻ᵀ grad p.
Terms pressure_load(X x) { return {-x.j * (transposed(x.inverse) * x.grad_p), pressure_stress(x)}; }

Integrand of_load(std::function<Terms(X)> terms) {
  return {Region::fluid, std::move(terms), Enters::load};
}

Integrand of_motion(std::function<Terms(X)> terms) {
  return {Region::solid, std::move(terms), Enters::motion};
}

Terms wall_velocity(X x, const LocalFields& at) {
  return through_boundary(x.place, radial, at.v, at.grad_v);
}

/// The right load per undeformed area is sigma a, where a = J F⁻ᵀ N is the deformed normal times
/// the stretch of the area. `wrong` returns what the solver takes for a.
Fault undeformed_load(const std::string& what, Vec3 (*wrong)(const Vec3& right)) {
  return {
      "interface.traction.undeformed", FaultKind::form, "The load on the wall seems to " + what,
      "Per undeformed area it is J sigma F^-T N, with the undeformed normal N.",
      of_load([wrong](X x) {
        const Vec3 right = x.j * x.inverse.rows[radial];
        return Terms{.load = plus_identity(viscous_stress(x, x.l), -x.p) * (wrong(right) - right)};
      })};
}

}  // namespace

std::vector<Fault> interface_faults(const Parameters& parameters) {
  const std::string lag_advice =
      "A whole step comes from an explicit coupling, or from data that are read at the start of "
      "the step. Half a step comes from data that are read in its middle";
  const std::string increment_advice =
      "One side means the whole displacement, and the other its change in a step. In preCICE these "
      "are Displacement and DisplacementDelta.";
  std::vector<Fault> faults{
      {"interface.traction", FaultKind::factor, "The fluid's load on the wall",
       "Look at the normal's sign, at units, and at the depth of a 2D slab. A factor that goes "
       "with the spacing of the nodes comes from forces taken for stresses or the reverse, or from "
       "a consistent mapping of forces or a conservative one of stresses.",
       of_load(fluid_momentum)},
      {"interface.traction.pressure", FaultKind::factor,
       "The pressure's part of the load on the wall",
       "Look for a pressure that is divided by the density, and at its sign.",
       of_load(pressure_load), "interface.traction"},
      {"interface.traction.pressure-only", FaultKind::form,
       "The wall seems to be loaded by the pressure alone",
       "It also carries the fluid's viscous traction.",
       of_load([](X x) { return pressure_load(x) - fluid_momentum(x); })},
      {"interface.motion", FaultKind::factor, "The wall's velocity that the fluid gets",
       "Look at the fluid's boundary condition there. With 0 it is that of a wall at rest, such as "
       "OpenFOAM's noSlip.",
       of_motion([](X x) { return wall_velocity(x, x); })},
      {"interface.lag", FaultKind::lag, "The load on the wall",
       lag_advice + ", or from a load that is averaged over it.",
       of_load([](X x) { return fluid_momentum(x.before) - fluid_momentum(x); })},
      {"interface.lag", FaultKind::lag, "The motion that the fluid gets from the wall",
       lag_advice + ", or from a wall velocity of first order, (u(n+1) - u(n)) / dt.",
       of_motion([](X x) { return wall_velocity(x, x.before) - wall_velocity(x, x); })},
      // The rate of u(t) - u(t - dt) is v(t) - v(t - dt), and that of the sum of all u is u / dt.
      {"interface.motion.increment", FaultKind::form,
       "The fluid seems to take the increment of the wall's displacement for its total",
       increment_advice, of_motion([](X x) { return -1 * wall_velocity(x, x.before); })},
      {"interface.motion.increment", FaultKind::form,
       "The fluid seems to take the wall's total displacement for its increment", increment_advice,
       of_motion([](X x) {
         if (x.dt == 0) return Terms{};
         return 1 / x.dt * through_boundary(x.place, radial, x.u, x.h) - wall_velocity(x, x);
       })}};
  if (!is_geometrically_nonlinear(parameters)) return faults;
  faults.push_back(undeformed_load("have the undeformed normal and area", [](const Vec3&) {
    return Vec3{0, 1, 0};
  }));
  faults.push_back(undeformed_load("have the undeformed normal", [](const Vec3& right) {
    return Vec3{0, norm(right), 0};
  }));
  faults.push_back(undeformed_load("act on the undeformed area", unit));
  return faults;
}

}  // namespace fsi_analytic
