#include "solution/shear/shear_instant.hpp"

#include "solution/model.hpp"
#include "solution/parameters.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

/// Stands for a distance of zero in a divisor.
constexpr double least_distance = std::numeric_limits<double>::min();

}  // namespace

ShearInstant::ShearInstant(const ShearFamily& family, Region region, double time,
                           Conventions conventions)
    : family_(&family),
      region_(region),
      conventions_(conventions),
      finite_strain_(is_finite_strain(family.parameters, region)) {
  terms_.reserve(family.modes.size());
  for (const Mode& mode : family.modes) {
    const std::complex<double> c = family.forcing(mode.harmonic, time);
    const std::complex<double> d_dt(0, angular_frequency(family.parameters, mode.harmonic.n));
    drop_ += c.real();
    interface_displacement_ += (c * mode.interface_displacement).real();
    if (region == Region::fluid) {
      terms_.push_back({&mode.velocity, 0, c, d_dt * c});
    } else {
      terms_.push_back({&mode.displacement, c, d_dt * c, d_dt * d_dt * c});
    }
  }
  if (family.parameters.pressure_gradient.as_body_force) force_ = drop_;
}

FSI_ANALYTIC_VECTORISED
bool ShearInstant::locate(PointBlock& __restrict block, Scalars& __restrict scalars) const {
  const Placement frame = family_->placement;
  const Vec3 second = frame.tube ? frame.binormal : Vec3{};
  const Range reach = family_->reaches[slot(region_)];
  const std::size_t count = (block.count + Profile::group - 1) / Profile::group * Profile::group;
  scalars.count = count;
  for (Column& column : block.position)
    std::fill(column.data() + block.count, column.data() + count, column[0]);

  std::size_t inside = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 d = block.point(i) - frame.origin;
    const double x = dot(d, frame.transverse);
    const double y = dot(d, second);
    const double xx = x * x;
    const double yy = y * y;
    const double s = std::sqrt(xx + yy);
    const double inverse = 1 / std::max(s, least_distance);
    // One rounding of s would cost ks * s roundings of the field, up to 1e6 in a thin wall.
    // So x² + y² - s² is formed exactly, and a Newton step gives what s lacks.
    const double ss = s * s;
    const double shortfall = ((std::max(xx, yy) - ss) + std::min(xx, yy)) +
                             (std::fma(x, x, -xx) + std::fma(y, y, -yy) - std::fma(s, s, -ss));
    scalars.distance_rest[i] = 0.5 * shortfall * inverse;
    scalars.distance[i] = s;
    scalars.axial[i] = dot(d, frame.axis);
    const double cosine = x * inverse;
    const double sine = y * inverse;
    for (std::size_t k = 0; k < 3; ++k)
      scalars.radial[k][i] = cosine * frame.transverse[k] + sine * second[k];
    inside += static_cast<std::size_t>(s >= reach.low) & static_cast<std::size_t>(s <= reach.high);
  }
  return inside == count;
}

FSI_ANALYTIC_VECTORISED
void ShearInstant::sum_modes(Scalars& scalars, std::span<const Term> terms) const {
  const std::size_t count = scalars.count;
  const double uniform = region_ == Region::fluid ? interface_displacement_ : 0;
  for (std::size_t i = 0; i < count; ++i) {
    scalars.displacement[i] = uniform;
    scalars.velocity[i] = scalars.velocity_slope[i] = scalars.displacement_slope[i] =
        scalars.acceleration[i] = 0;
  }
  alignas(32) Profile::Values w;
  for (const Term& term : terms) {
    term.profile->evaluate(count, scalars.distance.data(), scalars.distance_rest.data(), w);
    const auto [profile, u, v, a] = term;
    for (std::size_t i = 0; i < count; ++i) {
      scalars.displacement[i] += u.real() * w[0][i] - u.imag() * w[1][i];
      scalars.displacement_slope[i] += u.real() * w[2][i] - u.imag() * w[3][i];
      scalars.velocity[i] += v.real() * w[0][i] - v.imag() * w[1][i];
      scalars.velocity_slope[i] += v.real() * w[2][i] - v.imag() * w[3][i];
      scalars.acceleration[i] += a.real() * w[0][i] - a.imag() * w[1][i];
    }
  }
  // q is G times the distance to the fluid's outlet, both in their deformed places.
  const double length = family_->parameters.geometry.length;
  const double outlet_shift = interface_displacement_;
  const bool deformed = conventions_.frame == Frame::current;
  const bool lags_outlet = finite_strain_ && !deformed;
  const double drop = drop_ - force_;
  for (std::size_t i = 0; i < count; ++i) {
    const double to_outlet = length - scalars.axial[i];
    const double lag = lags_outlet ? outlet_shift - scalars.displacement[i] : 0;
    scalars.reaction[i] = (to_outlet + (deformed ? outlet_shift : lag)) * drop;
  }
}

FSI_ANALYTIC_VECTORISED
void ShearInstant::fill_motion(FieldSet wanted, const Scalars& scalars, PointBlock& block) const {
  using Source = std::pair<Field, const Column*>;
  const Vec3 a = family_->placement.axis;
  const std::size_t count = scalars.count;
  for (const auto& [field, size] : {Source{Field::velocity, &scalars.velocity},
                                    Source{Field::displacement, &scalars.displacement},
                                    Source{Field::acceleration, &scalars.acceleration}}) {
    if (!wanted.has(field)) continue;
    Column* __restrict out = block[field];
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < 3; ++j) out[j][i] = (*size)[i] * a[j];
    }
  }
  for (const auto& [field, slope] :
       {Source{Field::velocity_gradient, &scalars.velocity_slope},
        Source{Field::displacement_gradient, &scalars.displacement_slope}}) {
    if (!wanted.has(field)) continue;
    Column* __restrict out = block[field];
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < 3; ++j) {
        for (std::size_t k = 0; k < 3; ++k)
          out[3 * j + k][i] = (*slope)[i] * a[j] * scalars.radial[k][i];
      }
    }
  }
}

/// The pressure, and its gradient -G a + slope r.
FSI_ANALYTIC_VECTORISED
void ShearInstant::fill_pressure(const Scalars& scalars, PointBlock& block) const {
  const Parameters& parameters = family_->parameters;
  const std::size_t count = scalars.count;
  const double drop = drop_;
  double* __restrict value = block[Field::pressure]->data();
  Column slope;
  for (std::size_t i = 0; i < count; ++i) {
    value[i] = scalars.reaction[i];
    slope[i] = 0;
  }
  if (finite_strain_) {
    const double mu = parameters.solid.shear_modulus;
    const double rho = inertia(parameters, Region::solid);
    double shift = 0;
    double share = 0;  // Of mu u'², which is the trace of the stress
    if (is_compressible(parameters.solid)) {
      share = 1.0 / 3;
    } else if (conventions_.stress_form == StressForm::deviatoric) {
      share = 1.0 / parameters.dimension;
    } else if (conventions_.stress_form == StressForm::b) {
      shift = mu;
    }
    const double carried = conventions_.frame == Frame::reference ? drop - force_ : 0;
    const double curvature = parameters.dimension - 2;
    for (std::size_t i = 0; i < count; ++i) {
      const double du = scalars.displacement_slope[i];
      const double hoop = curvature * mu * du / std::max(scalars.distance[i], least_distance);
      const double mu_ddu = rho * scalars.acceleration[i] - drop - hoop;  // The momentum balance
      value[i] += shift - share * mu * du * du;
      slope[i] = -du * (carried + 2 * share * mu_ddu);
    }
  }
  const Vec3 along = (drop - force_) * family_->placement.axis;
  Column* __restrict gradient = block[Field::pressure_gradient];
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < 3; ++k) gradient[k][i] = slope[i] * scalars.radial[k][i] - along[k];
  }
}

FSI_ANALYTIC_VECTORISED
void ShearInstant::fill_stress(Field field, const Scalars& scalars, PointBlock& block) const {
  const Vec3 a = family_->placement.axis;
  const Tensor identity = family_->placement.identity();
  const double mu = modulus(family_->parameters, region_);
  const Column& slopes =
      region_ == Region::fluid ? scalars.velocity_slope : scalars.displacement_slope;
  const bool has_ra = finite_strain_ && field == Field::piola_stress;
  const bool has_aa = finite_strain_ && field == Field::stress;
  Column* __restrict out = block[field];
  for (std::size_t j = 0; j < 3; ++j) {
    for (std::size_t k = 0; k < 3; ++k) {
      for (std::size_t i = 0; i < scalars.count; ++i) {
        const double q = scalars.reaction[i];
        const double shear = mu * slopes[i];
        const double ra = has_ra ? q * slopes[i] : 0;
        const double aa = has_aa ? shear * slopes[i] : 0;
        const double rj = scalars.radial[j][i];
        const double rk = scalars.radial[k][i];
        out[3 * j + k][i] = shear * (a[j] * rk + rj * a[k]) + ra * rj * a[k] + aa * (a[j] * a[k]) -
                            q * identity[3 * j + k];
      }
    }
  }
}

void ShearInstant::fill(FieldSet wanted, PointBlock& block) const {
  Scalars scalars;
  if (!locate(block, scalars)) {
    for (std::size_t i = 0; i < block.count; ++i) {
      if (!is_finite(block.point(i))) refuse("a point has a coordinate that is not finite");
      require_within(family_->reach(region_), scalars.distance[i], region_,
                     family_->parameters.geometry);
    }
  }
  // The profiles cost the most, and some fields do not vary with s.
  FieldSet same_across{Field::body_force};
  if (!finite_strain_) same_across.add(Field::pressure);
  if (region_ == Region::fluid) same_across.add(Field::displacement);
  sum_modes(scalars, wanted.is_within(same_across) ? std::span<const Term>() : terms_);

  fill_motion(wanted, scalars, block);
  if (wanted.has(Field::pressure) || wanted.has(Field::pressure_gradient))
    fill_pressure(scalars, block);
  for (const Field field : {Field::stress, Field::piola_stress}) {
    if (wanted.has(field)) fill_stress(field, scalars, block);
  }
  for (std::size_t k = 0; k < 3 && wanted.has(Field::body_force); ++k)
    std::fill_n(block[Field::body_force][k].begin(), scalars.count,
                force_ * family_->placement.axis[k]);
}

}  // namespace fsi_analytic
