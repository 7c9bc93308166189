#include "solution/wave/wave_instant.hpp"

#include <numbers>

#include "solution/model.hpp"
#include "solution/turn.hpp"

namespace fsi_analytic {
namespace {

/// A profile's two functions at a block's points.
class ProfileColumn {
 public:
  ProfileColumn(const Profile& profile, const MeridianBlock& points) {
    static constexpr PointBlock::Column exact{};
    profile.evaluate((points.count + Profile::group - 1) / Profile::group * Profile::group,
                     points.s.data(), exact.data(), values_);
  }

  [[nodiscard]] std::complex<double> first(std::size_t i) const {
    return {values_[0][i], values_[1][i]};
  }
  [[nodiscard]] std::complex<double> second(std::size_t i) const {
    return {values_[2][i], values_[3][i]};
  }

  /// The real parts of both functions times `factor`.
  [[nodiscard]] MeridianVector<double> times_real(std::size_t i,
                                                  std::complex<double> factor) const {
    return {times(factor, first(i)).real(), times(factor, second(i)).real()};
  }

 private:
  alignas(32) Profile::Values values_;
};

}  // namespace

struct WaveInstant::Factors {
  Complex operator[](std::size_t i) const { return {real[i], imaginary[i]}; }

  PointBlock::Column real;
  PointBlock::Column imaginary;
};

WaveInstant::WaveInstant(const WaveFamily& family, Region region, double time)
    : family_(family),
      region_(region),
      profiles_(family.profiles.regions[slot(region)]),
      forcing_(family.forcing(time)),
      by_t_(0, 2 * std::numbers::pi / family.period()),
      by_z_(Complex(0, -1) * family.profiles.k),
      interface_(family.profiles.regions[slot(Region::solid)].motion.at(
          family.parameters.geometry.inner)) {}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void WaveInstant::turn(
    const MeridianBlock& __restrict points, Factors& __restrict factors) const {
  const Complex forcing = forcing_;
  const double rate = by_z_.imag();
  for (std::size_t i = 0; i < points.count; ++i) {
    const Complex factor = times(forcing, turn_by(rate * points.z[i]));
    factors.real[i] = factor.real();
    factors.imaginary[i] = factor.imag();
  }
}

void WaveInstant::damp(const MeridianBlock& points, Factors& factors) const {
  for (std::size_t i = 0; i < points.count; ++i) {
    const double exponent = by_z_.real() * points.z[i];
    if (exponent > 200) refuse("the wave is too large at {} along the axis", points.z[i]);
    const double size = std::exp(exponent);
    factors.real[i] *= size;
    factors.imaginary[i] *= size;
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void WaveInstant::set_motion(
    FieldSet wanted, const MeridianBlock& points, const Factors& factors) const {
  const bool fluid = region_ == Region::fluid;
  const ProfileColumn motion(profiles_.motion, points);
  const auto set_vector = [&](Field field, Complex rate) {
    if (wanted.has(field))
      points.set(field,
                 [&](std::size_t i) { return motion.times_real(i, times(rate, factors[i])); });
  };
  set_vector(Field::velocity, by_t_);
  set_vector(Field::acceleration, times(by_t_, by_t_));
  if (!fluid) set_vector(Field::displacement, 1);
  if (!wanted.meets({Field::velocity_gradient, Field::displacement_gradient, Field::stress,
                     Field::piola_stress}))
    return;

  const ProfileColumn slopes(profiles_.slopes, points);
  const Complex by_z = by_z_;
  // The fluid keeps its volume, which gives W / s on the axis too.
  const double in_fluid = fluid ? 1 : 0;
  const auto gradient = [&](std::size_t i, Complex rate) {
    const Complex factor = times(rate, factors[i]);
    const MeridianVector<double> along = motion.times_real(i, times(by_z, factor));
    const MeridianVector<double> across = slopes.times_real(i, factor);
    const double hoop =
        in_fluid > 0 ? -(along.z + across.s) : motion.times_real(i, factor).s / points.s[i];
    return MeridianTensor<double>{along.z, across.z, along.s, across.s, hoop};
  };
  const Complex by_t = by_t_;
  if (wanted.has(Field::velocity_gradient))
    points.set(Field::velocity_gradient, [&](std::size_t i) { return gradient(i, by_t); });
  if (wanted.has(Field::displacement_gradient) && !fluid)
    points.set(Field::displacement_gradient, [&](std::size_t i) { return gradient(i, 1); });

  const Complex twice_g = 2 * modulus(family_.parameters, region_) * (fluid ? by_t : 1);
  for (const Field field : {Field::stress, Field::piola_stress}) {
    if (!wanted.has(field)) continue;
    const ProfileColumn traction(profiles_.traction, points);
    points.set(field, [&](std::size_t i) {
      const auto [t, n] = traction.times_real(i, factors[i]);
      const MeridianTensor<double> g = gradient(i, twice_g);
      return MeridianTensor<double>{n + (g.zz - g.ss), t, t, n, n + (g.hoop - g.ss)};
    });
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void WaveInstant::set_pressure(
    const MeridianBlock& points, const Factors& factors) const {
  const ProfileColumn pressure(profiles_.pressure, points);
  const Complex by_z = by_z_;
  points.set(Field::pressure,
             [&](std::size_t i) { return times(factors[i], pressure.first(i)).real(); });
  points.set(Field::pressure_gradient, [&](std::size_t i) {
    return MeridianVector<double>{times(times(by_z, factors[i]), pressure.first(i)).real(),
                                  times(factors[i], pressure.second(i)).real()};
  });
}

void WaveInstant::set_fluid_displacement(FieldSet wanted, const MeridianBlock& points,
                                         const Factors& factors) const {
  const Complex stretch = interface_[1] / family_.parameters.geometry.inner;
  const auto at = [&](std::size_t i, Complex factor) {
    return MeridianVector<double>{times(factor, interface_[0]).real(),
                                  points.s[i] * times(factor, stretch).real()};
  };
  points.set(Field::displacement, [&](std::size_t i) { return at(i, factors[i]); });
  if (!wanted.has(Field::displacement_gradient)) return;
  points.set(Field::displacement_gradient, [&](std::size_t i) {
    const MeridianVector<double> along = at(i, times(by_z_, factors[i]));
    const double across = times(factors[i], stretch).real();
    return MeridianTensor<double>{along.z, 0, along.s, across, across};
  });
}

void WaveInstant::fill(FieldSet wanted, PointBlock& block) const {
  const MeridianBlock points(family_.placement, block);
  if (const Range& reach = profiles_.motion.reach; !points.is_within(reach)) {
    for (std::size_t i = 0; i < points.count; ++i)
      require_within(reach, points.s[i], region_, family_.parameters.geometry);
  }
  Factors factors;
  turn(points, factors);
  if (by_z_.real() != 0) damp(points, factors);

  if (!wanted.is_within({Field::pressure, Field::pressure_gradient, Field::body_force}))
    set_motion(wanted, points, factors);
  if (wanted.meets({Field::pressure, Field::pressure_gradient})) set_pressure(points, factors);
  if (region_ == Region::fluid && wanted.meets({Field::displacement, Field::displacement_gradient}))
    set_fluid_displacement(wanted, points, factors);
  if (wanted.has(Field::body_force))
    points.set(Field::body_force, [](std::size_t /*i*/) { return MeridianVector<double>{}; });
}

}  // namespace fsi_analytic
