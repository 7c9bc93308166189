// The peristaltic problem at one point, on the undeformed domain. All fields depend on Z and t only
// through theta = k Z - omega t, so d/dt is -c d/dZ, with the wave's speed c = omega / k. Each
// region then obeys Div P = rho0 a, with the Piola stress P = sigma cof F:
//
//   wall    rho0 a = rho c² d²u/dZ², and J = 1 if it is incompressible
//   fluid   rho0 a = rho J L (v - c e_z), and tr L = 0, where L = Grad v F⁻¹
//
// The fluid's F is that of our mesh, z = Z + U and s = S (1 + W / Hi), where U and W are the
// displacement of the interface.
#pragma once

#include "solution/meridian.hpp"
#include "solution/parameters.hpp"
#include "solution/peristaltic/dense.hpp"

namespace fsi_analytic {

/// What the equations need to know at a point. The motion is the fluid's velocity, or the wall's
/// displacement. The last three concern only the fluid.
namespace point_input {
enum : std::size_t {
  motion_z,
  motion_s,
  z_by_z,
  s_by_z,
  z_by_s,
  s_by_s,
  pressure,
  u_by_z,
  w,
  w_by_z,
  count
};
}

/// The balance of momentum is source + d(along)/dZ + d(across)/dS = 0. The last is the pressure per
/// undeformed length, for its mean.
namespace point_output {
enum : std::size_t {
  source_z,
  source_s,
  along_z,
  along_s,
  across_z,
  across_s,
  constraint,
  weighted_pressure,
  count
};
}

template <class T>
struct PointPhysics {
  PointPhysics(const Parameters& parameters, Region region, Precise distance,
               const std::array<T, point_input::count>& in) {
    using namespace point_input;  // NOLINT(google-build-using-namespace): they name the entries.
    const double tube = parameters.dimension == 3 ? 1 : 0;
    using Real = std::conditional_t<std::same_as<T, Precise>, Precise, double>;
    const auto s = static_cast<Real>(distance);
    const Real curvature = tube / s;
    const double speed = wave_speed(parameters);
    const double rho = inertia(parameters, region);
    gradient = {in[z_by_z], in[z_by_s], in[s_by_z], in[s_by_s], curvature * in[motion_s]};
    const Real per_radius = Real{1} / parameters.geometry.inner;
    h = region == Region::solid
            ? gradient
            : MeridianTensor<T>{in[u_by_z], T{}, (s * per_radius) * in[w_by_z], per_radius * in[w],
                                (tube * per_radius) * in[w]};
    const Strain strain = meridian_strain(parameters.solid, h);
    const MeridianTensor<T> cofactor = cofactors(plus_identity(h, 1.0));
    inverse = scaled(1.0 / (1.0 + strain.j_minus_1), transposed(cofactor));

    MeridianVector<T> mass_times_acceleration;
    MeridianVector<T> momentum_flux;
    T constraint = strain.j_minus_1;
    if (region == Region::fluid) {
      const MeridianTensor<T> l = gradient * inverse;
      stress = scaled(viscosity_at(parameters.fluid, l + transposed(l)), l + transposed(l));
      acceleration = l * MeridianVector<T>{-speed + in[motion_z], in[motion_s]};
      mass_times_acceleration = (rho * (1.0 + strain.j_minus_1)) * acceleration;
      constraint = (1.0 + strain.j_minus_1) * trace(l);
    } else {
      stress = cauchy_stress(parameters.solid, strain);
      momentum_flux = T{rho * speed * speed} * MeridianVector<T>{h.zz, h.sz};
    }
    stress = plus_identity(stress, -in[pressure]);
    piola = stress * cofactor;
    outputs = {curvature * piola.zs - mass_times_acceleration.z,
               curvature * (piola.ss - piola.hoop) - mass_times_acceleration.s,
               piola.zz - momentum_flux.z,
               piola.sz - momentum_flux.s,
               piola.zs,
               piola.ss,
               constraint,
               (1.0 + h.zz) * in[pressure]};
  }

  MeridianTensor<T> gradient;  ///< That of the motion
  MeridianTensor<T> h;         ///< F - I
  MeridianTensor<T> inverse;   ///< F⁻¹
  MeridianTensor<T> stress;
  MeridianTensor<T> piola;
  MeridianVector<T> acceleration;  ///< Only the fluid's
  std::array<T, point_output::count> outputs;
};

}  // namespace fsi_analytic
