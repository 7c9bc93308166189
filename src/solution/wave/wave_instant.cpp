#include "solution/wave/wave_instant.hpp"

#include <numbers>

#include "solution/model.hpp"
#include "solution/turn.hpp"

namespace fsi_analytic {
namespace {

/// Of a product, without its imaginary part and the checks for infinities.
double real_part(std::complex<double> a, std::complex<double> b) {
  return a.real() * b.real() - a.imag() * b.imag();
}

/// A profile's two functions at a block's points.
class ProfileColumn {
 public:
  ProfileColumn(const Profile& profile, std::size_t count, const PointBlock::Column& s) {
    static constexpr PointBlock::Column exact{};
    profile.evaluate((count + Profile::group - 1) / Profile::group * Profile::group, s.data(),
                     exact.data(), values_.data());
  }
  std::array<std::complex<double>, 2> operator[](std::size_t i) const {
    return {{{values_[i][0], values_[i][1]}, {values_[i][2], values_[i][3]}}};
  }

 private:
  std::array<std::array<double, 4>, PointBlock::capacity> values_;
};

}  // namespace

struct WaveInstant::Amplitudes {
  Complex factor;  ///< P exp(i (w t - k z))
  std::array<Complex, 2> motion;
  std::array<Complex, 2> slopes;
  std::array<Complex, 2> traction;
};

WaveInstant::WaveInstant(const WaveFamily& family, Region region, double time)
    : family_(family),
      region_(region),
      forcing_(family.forcing(time)),
      by_t_(0, 2 * std::numbers::pi / family.period()),
      by_z_(Complex(0, -1) * family.profiles.k),
      interface_(family.profiles.regions[slot(Region::solid)].motion.at(
          family.parameters.geometry.inner)) {}

void WaveInstant::set_gradients(FieldSet wanted, const MeridianPoint& point,
                                const Amplitudes& here) const {
  const bool fluid = region_ == Region::fluid;
  const auto [u, w] = here.motion;
  const auto [u_slope, w_slope] = here.slopes;
  // W / s. The fluid keeps its volume, which gives it on the axis too.
  const Complex hoop = fluid ? -(by_z_ * u + w_slope) : w / point.s;
  const MeridianTensor<Complex> gradient{by_z_ * u, u_slope, by_z_ * w, w_slope, hoop};
  const auto set = [&](Field field, Complex c, const MeridianTensor<Complex>& t) {
    if (wanted.has(field))
      point.set(field,
                MeridianTensor<double>{real_part(c, t.zz), real_part(c, t.zs), real_part(c, t.sz),
                                       real_part(c, t.ss), real_part(c, t.hoop)});
  };
  set(Field::velocity_gradient, by_t_ * here.factor, gradient);
  if (!fluid) set(Field::displacement_gradient, here.factor, gradient);

  const Complex twice_g = 2 * modulus(family_.parameters, region_) * (fluid ? by_t_ : 1);
  const auto [t, n] = here.traction;
  const MeridianTensor<Complex> stress{n + twice_g * (gradient.zz - w_slope), t, t, n,
                                       n + twice_g * (hoop - w_slope)};
  set(Field::stress, here.factor, stress);
  set(Field::piola_stress, here.factor, stress);
}

void WaveInstant::set_fluid_displacement(FieldSet wanted, const MeridianPoint& point,
                                         Complex factor) const {
  const Complex along = factor * interface_[0];
  const Complex stretch = factor * interface_[1] / family_.parameters.geometry.inner;
  point.set(Field::displacement, MeridianVector<double>{along.real(), point.s * stretch.real()});
  if (wanted.has(Field::displacement_gradient))
    point.set(
        Field::displacement_gradient,
        MeridianTensor<double>{real_part(by_z_, along), 0, point.s * real_part(by_z_, stretch),
                               stretch.real(), stretch.real()});
}

void WaveInstant::fill(FieldSet wanted, PointBlock& block) const {
  const RegionProfiles& profiles = family_.profiles.regions[slot(region_)];
  PointBlock::Column s{};
  std::array<Complex, PointBlock::capacity> factors;
  for (std::size_t i = 0; i < block.count; ++i) {
    const MeridianPoint point(family_.placement, block, i);
    const Range& reach = profiles.motion.reach;
    if (point.s < reach.low || point.s > reach.high)
      require_within(reach, point.s, region_, family_.parameters.geometry);
    const double exponent = by_z_.real() * point.z;
    if (exponent > 200) refuse("the wave is too large at {} along the axis", point.z);
    s[i] = point.s;
    factors[i] =
        (exponent == 0 ? 1 : std::exp(exponent)) * times(forcing_, turn_by(by_z_.imag() * point.z));
  }
  std::fill(s.begin() + static_cast<std::ptrdiff_t>(block.count), s.end(), s[0]);

  const bool gradients = wanted.meets(
      {Field::velocity_gradient, Field::displacement_gradient, Field::stress, Field::piola_stress});
  const bool pressures = wanted.meets({Field::pressure, Field::pressure_gradient});
  const ProfileColumn motion(profiles.motion, block.count, s);
  const ProfileColumn slopes(profiles.slopes, gradients ? block.count : 0, s);
  const ProfileColumn traction(profiles.traction, gradients ? block.count : 0, s);
  const ProfileColumn pressure(profiles.pressure, pressures ? block.count : 0, s);
  for (std::size_t i = 0; i < block.count; ++i) {
    const MeridianPoint point(family_.placement, block, i);
    const Complex factor = factors[i];
    const auto set_motion = [&](Field field, Complex c) {
      point.set(field,
                MeridianVector<double>{real_part(c, motion[i][0]), real_part(c, motion[i][1])});
    };
    if (wanted.has(Field::velocity)) set_motion(Field::velocity, times(by_t_, factor));
    if (wanted.has(Field::acceleration))
      set_motion(Field::acceleration, times(by_t_, times(by_t_, factor)));
    if (region_ == Region::solid) {
      if (wanted.has(Field::displacement)) set_motion(Field::displacement, factor);
    } else if (wanted.meets({Field::displacement, Field::displacement_gradient})) {
      set_fluid_displacement(wanted, point, factor);
    }
    if (gradients) set_gradients(wanted, point, {factor, motion[i], slopes[i], traction[i]});
    if (pressures) {
      const auto [p, p_slope] = pressure[i];
      point.set(Field::pressure, real_part(factor, p));
      point.set(Field::pressure_gradient,
                MeridianVector<double>{real_part(factor, by_z_ * p), real_part(factor, p_slope)});
    }
    if (wanted.has(Field::body_force)) point.set(Field::body_force, MeridianVector<double>{});
  }
}

}  // namespace fsi_analytic
