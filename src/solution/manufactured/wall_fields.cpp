// The wall's fields at points whose places wall_instant.cpp has found.
#include "solution/manufactured/wall_instant.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

MeridianTensor<Pack> values_of(const MeridianTensor<DualPack>& t) {
  return {t.zz.value, t.zs.value, t.sz.value, t.ss.value, t.hoop.value};
}

/// f(t) g(z), from the value and two derivatives of each.
SecondOrder product_of(const std::array<double, 3>& f, const std::array<Pack, 3>& g) {
  return {.value = f[0] * g[0],
          .z = f[0] * g[1],
          .t = f[1] * g[0],
          .zz = f[0] * g[2],
          .zt = f[1] * g[1],
          .tt = f[2] * g[0]};
}

/// The second derivative of u along the path of a point with this velocity, were it constant.
Pack along_path(const SecondOrder& u, const MeridianVector<Pack>& v) {
  return u.tt + v.z * (2 * u.zt + v.z * u.zz + 2 * v.s * u.zs) + v.s * (2 * u.st + v.s * u.ss);
}

/// `curvature` is 1/s in a tube and 0 in a channel.
MeridianVector<Pack> divergence_of(const MeridianTensor<DualPack>& t, const Pack& curvature) {
  return {t.zz.slopes[0] + t.zs.slopes[1] + curvature * t.zs.value,
          t.sz.slopes[0] + t.ss.slopes[1] + curvature * (t.ss.value - t.hoop.value)};
}

}  // namespace

ManufacturedWall::Motion ManufacturedWall::motion_at(const Places& places,
                                                     std::size_t first) const {
  const Bulge& b = bulge_;
  const auto at = [first](const PointBlock::Column& column) { return Pack::load(&column[first]); };
  const Pack distance = at(places.s);
  const std::array a_cos{envelope_[0].real(), envelope_[1].real(), envelope_[2].real()};
  const std::array a_sin{envelope_[0].imag(), envelope_[1].imag(), envelope_[2].imag()};
  const std::array cos_kz{at(places.along.real), -b.k * at(places.along.imag),
                          -b.k * b.k * at(places.along.real)};
  const std::array sin_kz{at(places.along.imag), b.k * at(places.along.real),
                          -b.k * b.k * at(places.along.imag)};
  const Modes<SecondOrder> modes{product_of(a_cos, cos_kz), product_of(a_cos, sin_kz),
                                 product_of(a_sin, cos_kz), product_of(a_sin, sin_kz)};

  const SecondOrder s{.value = distance, .s = 1};
  const SecondOrder beyond =
      b.tube ? chain(s, (distance - b.inner) * (distance + b.inner) / 2, distance, 1)
             : -b.inner + s;
  const SecondOrder lift = b.inner_area * modes.bulge();  // A(h) - A(Hi)
  const SecondOrder thickening = modes.thickening(b);
  const SecondOrder depth = (1 / b.wall_area) * ((beyond - lift) / (1 + thickening));

  const SecondOrder sine =
      chain(depth, at(places.shear.imag), 2 * at(places.shear.real), -4 * at(places.shear.imag));
  const SecondOrder u_z = (1 / b.k) * modes.cos_sin + product_of(a_sin, {b.thickness, 0, 0}) * sine;
  const SecondOrder gained = lift + b.wall_area * (depth * thickening);  // A(s) - A(S)
  if (!b.tube) return {modes, depth, u_z, gained};
  const Pack origin = sqrt(2 * larger(b.inner_area + b.wall_area * depth.value, 0));
  const Pack slope = b.wall_area / origin;
  return {modes, depth, u_z,
          2 * (gained / (s + chain(depth, origin, slope, -slope * slope / origin)))};
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedWall::fill_pack(
    FieldSet wanted, const MeridianBlock& points, const Places& places, std::size_t first) const {
  const auto set = [&](Field field, const auto& value) { points.set_pack(field, first, value); };
  const auto [modes, depth, u_z, u_s] = motion_at(places, first);
  if (wanted.has(Field::displacement))
    set(Field::displacement, MeridianVector<Pack>{u_z.value, u_s.value});
  if (wanted.is_within({Field::displacement})) return;

  const Pack curvature = (bulge_.tube ? 1 : 0) / Pack::load(&places.s[first]);
  const MeridianTensor<DualPack> k{
      u_z.by_z(), u_z.by_s(), u_s.by_z(), u_s.by_s(),
      u_s.in_space() * DualPack{curvature, {0, -curvature * curvature}}};
  const MeridianTensor<DualPack> h = undeformed_gradient(k);
  const MeridianTensor<Pack> f = plus_identity(values_of(h), 1.0);
  const bool undeformed = conventions_.frame == Frame::reference;
  const MeridianVector<Pack> v = f * MeridianVector<Pack>{u_z.t, u_s.t};
  MeridianVector<Pack> acceleration;
  if (wanted.meets({Field::acceleration, Field::body_force}))
    acceleration = f * MeridianVector<Pack>{along_path(u_z, v), along_path(u_s, v)};
  if (wanted.has(Field::velocity)) set(Field::velocity, v);
  if (wanted.has(Field::acceleration)) set(Field::acceleration, acceleration);
  if (wanted.has(Field::displacement_gradient))
    set(Field::displacement_gradient, values_of(undeformed ? h : k));
  if (wanted.has(Field::velocity_gradient)) {
    const auto [v_z, v_s] =
        plus_identity(h, 1.0) * MeridianVector<DualPack>{u_z.by_t(), u_s.by_t()};
    const MeridianTensor<Pack> gradient{v_z.slopes[0], v_z.slopes[1], v_s.slopes[0], v_s.slopes[1],
                                        curvature * v.s};
    set(Field::velocity_gradient, undeformed ? gradient * f : gradient);
  }
  if (!wanted.meets({Field::pressure, Field::pressure_gradient, Field::stress, Field::piola_stress,
                     Field::body_force}))
    return;

  const Solid& solid = bulge_.parameters.solid;
  const DualPack counter = modes.counter().in_space();
  const DualPack j_minus_1 = bulge_.compressibility * counter;
  MeridianTensor<DualPack> stress =
      cauchy_stress(solid, Strain<MeridianTensor<DualPack>, DualPack>{h, j_minus_1});
  DualPack q;
  if (!is_compressible(solid)) {
    q = -solid.shear_modulus *
        (counter * chain(depth.in_space(), depth.value.each([](double x) { return std::cos(x); }),
                         depth.value.each([](double x) { return -std::sin(x); })));
    stress = plus_identity(stress, -q);
  }
  const Pack j = 1 + j_minus_1.value;
  if (wanted.meets({Field::pressure, Field::pressure_gradient})) {
    const DualPack p = reported_pressure(bulge_.parameters, conventions_.stress_form, stress, q);
    const MeridianVector<Pack> gradient{p.slopes[0], p.slopes[1]};
    set(Field::pressure, p.value);
    set(Field::pressure_gradient, undeformed ? transposed(f) * gradient : gradient);
  }
  if (wanted.has(Field::stress)) set(Field::stress, values_of(stress));
  if (wanted.has(Field::piola_stress))
    set(Field::piola_stress,
        scaled(j, values_of(stress) * transposed(plus_identity(scaled(-1.0, values_of(k)), 1.0))));
  if (wanted.has(Field::body_force)) {
    const double rho = inertia(bulge_.parameters, Region::solid);
    const MeridianVector<Pack> divergence = divergence_of(stress, curvature);
    set(Field::body_force, MeridianVector<Pack>{rho * acceleration.z - j * divergence.z,
                                                rho * acceleration.s - j * divergence.s});
  }
}

}  // namespace fsi_analytic
