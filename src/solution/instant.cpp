#include "solution/instant.hpp"

#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

Tensor outer(const Vec3& a, const Vec3& b) {
  Tensor t{};
  for (std::size_t i = 0; i < 9; ++i) t[i] = a[i / 3] * b[i % 3];
  return t;
}

Vec3 radial_direction(const Samples& samples, std::size_t i) {
  return {samples.radial[0][i], samples.radial[1][i], samples.radial[2][i]};
}

std::size_t padded(std::size_t count) {
  return (count + Profile::group - 1) / Profile::group * Profile::group;
}

/// Adding zero turns -0 into 0, which keeps files plain.
template <class Function>
void write_each(const Samples& samples, double* out, Function value_at) {
  for (std::size_t i = 0; i < samples.count; ++i) {
    for (const double component : value_at(i)) *out++ = component + 0.0;
  }
}

}  // namespace

void Samples::set_points(std::span<const Vec3> points) {
  count = points.size();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < 3; ++k) position[k][i] = points[i][k];
  }
}

Instant::Instant(const Model& model, Region region, double time, Conventions conventions)
    : model_(&model),
      region_(region),
      conventions_(conventions),
      finite_strain_(region == Region::solid && model.parameters.solid.law == Law::neo_hookean) {
  if (!std::isfinite(time)) refuse("the time is {}; it must be finite", time);
  if (model.parameters.solid.law == Law::linear) conventions_.frame = Frame::reference;
  terms_.reserve(model.modes.size());
  for (const Mode& mode : model.modes) {
    const std::complex<double> c = model.forcing(mode.harmonic, time);
    const std::complex<double> d_dt(0, angular_frequency(model.parameters, mode.harmonic.n));
    drop_ += c.real();
    interface_displacement_ += (c * mode.interface_displacement).real();
    terms_.push_back(region == Region::fluid
                         ? Term{&mode.velocity, 0, c, d_dt * c}
                         : Term{&mode.displacement, c, d_dt * c, d_dt * d_dt * c});
  }
}

FSI_ANALYTIC_VECTORISED
bool Instant::locate(Samples& samples, Samples::Column& rest) const {
  const Placement frame = model_->placement;
  const Vec3 second = frame.tube ? frame.binormal : Vec3{};
  const Range reach = model_->reach[slot(region_)];
  const std::size_t count = padded(samples.count);
  for (auto& column : samples.position)
    std::fill(column.data() + samples.count, column.data() + count, column[0]);

  std::size_t inside = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 d =
        Vec3{samples.position[0][i], samples.position[1][i], samples.position[2][i]} - frame.origin;
    const double x = dot(d, frame.transverse);
    const double y = dot(d, second);
    const double xx = x * x;
    const double yy = y * y;
    const double s = std::sqrt(xx + yy);
    const double inverse = 1 / std::max(s, std::numeric_limits<double>::min());
    // One rounding of s would cost ks * s roundings of the field, up to 1e6 in a thin wall.
    // So x² + y² - s² is formed exactly, and a Newton step gives what s lacks.
    const double ss = s * s;
    const double shortfall = ((std::max(xx, yy) - ss) + std::min(xx, yy)) +
                             (std::fma(x, x, -xx) + std::fma(y, y, -yy) - std::fma(s, s, -ss));
    rest[i] = 0.5 * shortfall * inverse;
    samples.distance[i] = s;
    samples.axial[i] = dot(d, frame.axis);
    const double cosine = x / std::max(s, std::numeric_limits<double>::min());
    const double sine = y / std::max(s, std::numeric_limits<double>::min());
    for (std::size_t k = 0; k < 3; ++k)
      samples.radial[k][i] = cosine * frame.transverse[k] + sine * second[k];
    inside += static_cast<std::size_t>(s >= reach.low) & static_cast<std::size_t>(s <= reach.high);
  }
  return inside == count;
}

FSI_ANALYTIC_VECTORISED
void Instant::sum_modes(Samples& samples, const Samples::Column& rest,
                        std::span<const Term> terms) const {
  const std::size_t count = padded(samples.count);
  const double uniform = region_ == Region::fluid ? interface_displacement_ : 0;
  for (std::size_t i = 0; i < count; ++i) {
    samples.displacement[i] = uniform;
    samples.velocity[i] = samples.velocity_slope[i] = samples.displacement_slope[i] =
        samples.acceleration[i] = 0;
  }
  std::array<std::array<double, 4>, Samples::capacity> w;
  for (const Term& term : terms) {
    term.profile->evaluate(count, samples.distance.data(), rest.data(), w.data());
    const auto [profile, u, v, a] = term;
    for (std::size_t i = 0; i < count; ++i) {
      samples.displacement[i] += u.real() * w[i][0] - u.imag() * w[i][1];
      samples.displacement_slope[i] += u.real() * w[i][2] - u.imag() * w[i][3];
      samples.velocity[i] += v.real() * w[i][0] - v.imag() * w[i][1];
      samples.velocity_slope[i] += v.real() * w[i][2] - v.imag() * w[i][3];
      samples.acceleration[i] += a.real() * w[i][0] - a.imag() * w[i][1];
    }
  }
}

void Instant::complete(Samples& samples, bool with_profiles) const {
  Samples::Column rest;
  if (!locate(samples, rest)) {
    for (std::size_t i = 0; i < samples.count; ++i) {
      if (!is_finite({samples.position[0][i], samples.position[1][i], samples.position[2][i]})) {
        refuse("a point has a coordinate that is not finite");
      }
      model_->require_within_reach(region_, samples.distance[i]);
    }
  }
  sum_modes(samples, rest, with_profiles ? std::span(terms_) : std::span<const Term>());
}

/// q, which is the pressure itself in the fluid and in a linear solid.
inline double Instant::reaction(const Samples& samples, std::size_t i) const {
  const double to_outlet = model_->parameters.geometry.length - samples.axial[i];
  if (conventions_.frame == Frame::current) return (to_outlet + interface_displacement_) * drop_;
  return (finite_strain_ ? to_outlet + (interface_displacement_ - samples.displacement[i])
                         : to_outlet) *
         drop_;
}

FSI_ANALYTIC_VECTORISED
void Instant::pressure(const Samples& samples, PressureSamples& out) const {
  for (std::size_t i = 0; i < samples.count; ++i) {
    out.value[i] = reaction(samples, i);
    out.slope[i] = 0;
  }
  if (!finite_strain_) return;
  const Parameters& parameters = model_->parameters;
  const double mu = parameters.solid.shear_modulus;
  const double rho = inertia(parameters, Region::solid);
  const double shift = conventions_.stress_form == StressForm::b ? mu : 0;
  const double share =
      conventions_.stress_form == StressForm::deviatoric ? 1.0 / parameters.dimension : 0;
  const double carried = conventions_.frame == Frame::reference ? drop_ : 0;
  const double curvature = parameters.dimension - 2;
  for (std::size_t i = 0; i < samples.count; ++i) {
    const double du = samples.displacement_slope[i];
    const double hoop =
        curvature * mu * du / std::max(samples.distance[i], std::numeric_limits<double>::min());
    const double mu_ddu =
        rho * samples.acceleration[i] - drop_ - hoop;  // From the momentum balance.
    out.value[i] += shift - share * mu * du * du;
    out.slope[i] = -du * (carried + 2 * share * mu_ddu);
  }
}

Tensor Instant::stress(const Samples& samples, std::size_t i, bool piola) const {
  const Placement& frame = model_->placement;
  const Vec3& a = frame.axis;
  const Vec3 r = radial_direction(samples, i);
  const double q = reaction(samples, i);
  const double slope =
      region_ == Region::fluid ? samples.velocity_slope[i] : samples.displacement_slope[i];
  const double shear = modulus(model_->parameters, region_) * slope;
  const double extra_ra = finite_strain_ && piola ? q * slope : 0;
  const double extra_aa = finite_strain_ && !piola ? shear * slope : 0;
  Tensor result{};
  for (std::size_t j = 0; j < 3; ++j) {
    for (std::size_t k = 0; k < 3; ++k) {
      const double identity =
          (j == k ? 1 : 0) - (frame.tube ? 0 : frame.binormal[j] * frame.binormal[k]);
      result[3 * j + k] = shear * (a[j] * r[k] + r[j] * a[k]) + extra_ra * r[j] * a[k] +
                          extra_aa * (a[j] * a[k]) - q * identity;
    }
  }
  return result;
}

void Instant::write(Field field, const Samples& samples, double* out) const {
  const Vec3 a = axis();
  const auto along_axis = [&](const Samples::Column& size) {
    write_each(samples, out, [&](std::size_t i) { return size[i] * a; });
  };
  const auto sheared = [&](const Samples::Column& slope) {
    write_each(samples, out,
               [&](std::size_t i) { return outer(slope[i] * a, radial_direction(samples, i)); });
  };
  PressureSamples p;
  switch (field) {
    case Field::velocity: return along_axis(samples.velocity);
    case Field::displacement: return along_axis(samples.displacement);
    case Field::acceleration: return along_axis(samples.acceleration);
    case Field::velocity_gradient: return sheared(samples.velocity_slope);
    case Field::displacement_gradient: return sheared(samples.displacement_slope);
    case Field::pressure:
      pressure(samples, p);
      return write_each(samples, out, [&](std::size_t i) { return std::array{p.value[i]}; });
    case Field::pressure_gradient:
      pressure(samples, p);
      return write_each(samples, out, [&](std::size_t i) {
        return p.slope[i] * radial_direction(samples, i) - drop_ * a;
      });
    case Field::stress:
    case Field::piola_stress:
      return write_each(samples, out, [&](std::size_t i) {
        return stress(samples, i, field == Field::piola_stress);
      });
  }
}

void Instant::evaluate(Field field, std::span<const Vec3> points, std::span<double> values) const {
  const std::size_t width = components(field);
  if (values.size() != width * points.size()) {
    refuse("{} points need room for {} values, not {}", points.size(), width * points.size(),
           values.size());
  }
  const bool same_across = field == Field::pressure
                               ? !finite_strain_
                               : field == Field::displacement && region_ == Region::fluid;
  Samples samples;
  for (std::size_t first = 0; first < points.size(); first += Samples::capacity) {
    samples.set_points(points.subspan(first, std::min(Samples::capacity, points.size() - first)));
    complete(samples, !same_across);
    write(field, samples, &values[width * first]);
  }
}

}  // namespace fsi_analytic
