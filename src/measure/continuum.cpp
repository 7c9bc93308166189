#include "measure/continuum.hpp"

#include "solution/parameters.hpp"
#include "solution/placement.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// f'(0)
template <class Function>
auto differentiate(Function f, double step) {
  using Value = decltype(f(0.0));
  const auto central = [&](int i) { return Value(f(i * step) - f(-i * step)); };
  return Value((672 * central(1) - 168 * central(2) + 32 * central(3) - 3 * central(4)) /
               (840 * step));
}

/// Adding a power of two to a coordinate rounds it least.
double power_of_two_below(double value) { return std::exp2(std::floor(std::log2(value))); }

}  // namespace

Continuum::Continuum(const Parameters& parameters, FieldFunction fields, double step_factor)
    : parameters_(parameters),
      fields_(std::move(fields)),
      identity_(Matrix::Identity()),
      time_step_(
          step_factor *
          power_of_two_below(
              0.08 / angular_frequency(parameters, std::max(1, highest_harmonic(parameters))))) {
  const Vector out_of_plane(Placement(parameters).binormal.data());
  if (parameters.dimension == 2) identity_ -= out_of_plane * out_of_plane.transpose();
  for (const Region region : both_regions) {
    const double k = wavenumber(parameters, region, highest_harmonic(parameters));
    space_steps_[slot(region)] =
        step_factor * power_of_two_below(std::min(0.06 / k, 0.02 * parameters.geometry.inner));
  }
}

Tensor Continuum::values(Region region, Field field, const Vector& x, double t) const {
  return fields_(region, region == Region::fluid ? Frame::current : Frame::reference, field,
                 {x[0], x[1], x[2]}, t);
}

bool Continuum::is_finite_strain(Region region) const {
  return region == Region::solid && parameters_.solid.law == Law::neo_hookean;
}

double Continuum::pressure(Region region, const Vector& x, double t) const {
  return values(region, Field::pressure, x, t)[0];
}

Continuum::Vector Continuum::vector(Region region, Field field, const Vector& x, double t) const {
  return Vector(values(region, field, x, t).data());
}

Continuum::Matrix Continuum::tensor(Region region, Field field, const Vector& x, double t) const {
  return Matrix(values(region, field, x, t).data()).transpose();
}

Continuum::Matrix Continuum::gradient(Region region, Field field, const Vector& x, double t) const {
  Matrix result;
  for (int j = 0; j < 3; ++j) {
    result.col(j) =
        differentiate([&](double d) { return vector(region, field, x + d * Vector::Unit(j), t); },
                      space_steps_[slot(region)]);
  }
  return result;
}

Continuum::Vector Continuum::pressure_gradient(Region region, const Vector& x, double t) const {
  Vector result;
  for (int j = 0; j < 3; ++j)
    result[j] =
        differentiate([&](double d) { return pressure(region, x + d * Vector::Unit(j), t); },
                      space_steps_[slot(region)]);
  return result;
}

Continuum::Vector Continuum::rate(Region region, Field field, const Vector& x, double t) const {
  return differentiate([&](double d) { return vector(region, field, x, t + d); }, time_step_);
}

Continuum::Vector Continuum::acceleration(Region region, const Vector& x, double t) const {
  if (region == Region::solid)
    return differentiate([&](double d) { return rate(region, Field::displacement, x, t + d); },
                         time_step_);
  return rate(region, Field::velocity, x, t) +
         gradient(region, Field::velocity, x, t) * vector(region, Field::velocity, x, t);
}

Continuum::Matrix Continuum::deformation(Region region, const Vector& x, double t) const {
  return Matrix::Identity() +
         (is_finite_strain(region) ? gradient(region, Field::displacement, x, t) : Matrix::Zero());
}

double Continuum::dilatation(Region region, const Vector& x, double t) const {
  const Matrix h = gradient(region, motion(region), x, t);
  // det(I + H) - 1, in a form that keeps its digits at small strain.
  return h.trace() + (is_finite_strain(region)
                          ? (h.trace() * h.trace() - (h * h).trace()) / 2 + h.determinant()
                          : 0);
}

Continuum::Matrix Continuum::cauchy_stress(Region region, const Vector& x, double t) const {
  const Matrix h = gradient(region, motion(region), x, t);
  Matrix strain = h + h.transpose();
  if (is_finite_strain(region)) {
    strain += h * h.transpose();  // B - I
    const double jacobian = (Matrix::Identity() + h).determinant();
    strain = std::pow(jacobian, -1 - 2.0 / parameters_.dimension) *
             (strain - strain.trace() / parameters_.dimension * identity_);
  }
  return modulus(parameters_, region) * strain - pressure(region, x, t) * identity_;
}

Continuum::Matrix Continuum::piola_stress(Region region, const Vector& x, double t) const {
  const Matrix f = deformation(region, x, t);
  return f.determinant() * cauchy_stress(region, x, t) * f.inverse().transpose();
}

Continuum::Vector Continuum::stress_divergence(Region region, const Vector& x, double t) const {
  Vector sum = Vector::Zero();
  for (int j = 0; j < 3; ++j) {
    sum += differentiate(
        [&](double d) { return Vector(piola_stress(region, x + d * Vector::Unit(j), t).col(j)); },
        space_steps_[slot(region)]);
  }
  return sum;
}

Continuum::Vector Continuum::current_position(const Vector& x, double t) const {
  return is_finite_strain(Region::solid)
             ? Vector(x + vector(Region::solid, Field::displacement, x, t))
             : x;
}

}  // namespace fsi_analytic
