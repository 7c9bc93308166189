#include "inspect/finite_differences.hpp"

#include <numbers>
#include "solution/parameters.hpp"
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

FiniteDifferences::FiniteDifferences(const Model& model, FieldFunction fields, double step_factor)
    : parameters_(model.parameters),
      fields_(std::move(fields)),
      identity_(model.placement.identity().data()) {
  // In radians of the quickest variation. At order 8, these balance truncation against rounding.
  constexpr double phase_in_time = 0.08;
  constexpr double phase_in_space = 0.06;
  constexpr double share_of_radius = 0.02;  // The tube's fields hold log s and 1/s.
  const Family& family = *model.family;
  const double omega =
      2 * std::numbers::pi * std::max(1, family.highest_harmonic()) / family.period();
  time_step_ = step_factor * power_of_two_below(phase_in_time / omega);
  for (const Region region : both_regions) {
    const Wavenumbers k = family.wavenumbers(region);
    double step = std::min(phase_in_space / std::max(k.along, k.across),
                           share_of_radius * parameters_.geometry.inner);
    constexpr double farthest = 9;  // Steps; a difference of differences goes eight.
    if (region == Region::solid && parameters_.manufactured)
      step = std::min(step, (parameters_.geometry.inner - family.reach(region).low) / farthest);
    space_steps_[slot(region)] = step_factor * power_of_two_below(step);
  }
}

Tensor FiniteDifferences::values(Region region, Field field, const Vector& x, double t) const {
  return fields_(region, region == Region::fluid ? Frame::current : Frame::reference, field,
                 {x[0], x[1], x[2]}, t);
}

double FiniteDifferences::pressure(Region region, const Vector& x, double t) const {
  return values(region, Field::pressure, x, t)[0];
}

FiniteDifferences::Vector FiniteDifferences::vector(Region region, Field field, const Vector& x,
                                                    double t) const {
  return Vector(values(region, field, x, t).data());
}

FiniteDifferences::Matrix FiniteDifferences::tensor(Region region, Field field, const Vector& x,
                                                    double t) const {
  return Matrix(values(region, field, x, t).data()).transpose();
}

FiniteDifferences::Matrix FiniteDifferences::gradient(Region region, Field field, const Vector& x,
                                                      double t) const {
  Matrix result;
  for (int j = 0; j < 3; ++j) {
    result.col(j) =
        differentiate([&](double d) { return vector(region, field, x + d * Vector::Unit(j), t); },
                      space_steps_[slot(region)]);
  }
  return result;
}

FiniteDifferences::Vector FiniteDifferences::pressure_gradient(Region region, const Vector& x,
                                                               double t) const {
  Vector result;
  for (int j = 0; j < 3; ++j)
    result[j] =
        differentiate([&](double d) { return pressure(region, x + d * Vector::Unit(j), t); },
                      space_steps_[slot(region)]);
  return result;
}

FiniteDifferences::Vector FiniteDifferences::rate(Region region, Field field, const Vector& x,
                                                  double t) const {
  return differentiate([&](double d) { return vector(region, field, x, t + d); }, time_step_);
}

FiniteDifferences::Vector FiniteDifferences::acceleration(Region region, const Vector& x,
                                                          double t) const {
  if (region == Region::solid)
    return differentiate([&](double d) { return rate(region, Field::displacement, x, t + d); },
                         time_step_);
  // The linear problem has no advection.
  if (!is_geometrically_nonlinear(parameters_)) return rate(region, Field::velocity, x, t);
  return rate(region, Field::velocity, x, t) +
         gradient(region, Field::velocity, x, t) * vector(region, Field::velocity, x, t);
}

FiniteDifferences::Matrix FiniteDifferences::deformation(Region region, const Vector& x,
                                                         double t) const {
  return Matrix::Identity() + (is_finite_strain(parameters_, region)
                                   ? gradient(region, Field::displacement, x, t)
                                   : Matrix::Zero());
}

double FiniteDifferences::dilatation(Region region, const Vector& x, double t) const {
  const Matrix h = gradient(region, motion(region), x, t);
  // det(I + H) - 1, in a form that keeps its digits at small strain.
  return h.trace() + (is_finite_strain(parameters_, region)
                          ? (h.trace() * h.trace() - (h * h).trace()) / 2 + h.determinant()
                          : 0);
}

/// These laws are written a second time on purpose, mostly through the Piola stress as textbooks
/// give it. They share nothing with solution/laws.hpp, so that each checks the other.
FiniteDifferences::Matrix FiniteDifferences::wall_stress(const Vector& x, double t) const {
  const Solid& solid = parameters_.solid;
  const double mu = solid.shear_modulus;
  const double lambda = lame(solid);
  const Matrix one = Matrix::Identity();
  const Matrix h = gradient(Region::solid, Field::displacement, x, t);
  const Matrix f = one + h;
  const Matrix f_inverse_t = f.inverse().transpose();
  const double j = f.determinant();
  const Matrix hooke_stress = mu * (h + h.transpose()) + lambda * h.trace() * one;
  const auto from_piola = [&](const Matrix& piola) { return Matrix(piola * f.transpose() / j); };
  const auto with_pressure = [&](const Matrix& strain) {
    return Matrix(mu * strain - pressure(Region::solid, x, t) * identity_);
  };
  switch (solid.law) {
    case Law::linear:
      return is_compressible(solid) ? hooke_stress : with_pressure(h + h.transpose());
    case Law::neo_hookean: {
      Matrix strain = h + h.transpose();
      strain += h * h.transpose();  // B - I
      const int d = parameters_.dimension;
      return with_pressure(std::pow(j, -1 - 2.0 / d) * (strain - strain.trace() / d * identity_));
    }
    case Law::neo_hookean_log:
      return from_piola(mu * (f - f_inverse_t) + lambda * std::log(j) * f_inverse_t);
    case Law::neo_hookean_split: {
      const double volumetric =  // J dU/dJ
          std::array{j * (j - 1), (j * j - 1) / 2, std::log(j)}[slot(solid.volumetric)];
      return from_piola(mu * std::pow(j, -2.0 / 3) * (f - f.squaredNorm() / 3 * f_inverse_t) +
                        (lambda + 2 * mu / 3) * volumetric * f_inverse_t);
    }
    case Law::st_venant_kirchhoff: {
      const Matrix green = (f.transpose() * f - one) / 2;
      return from_piola(f * (2 * mu * green + lambda * green.trace() * one));
    }
    case Law::small_strain: return from_piola(hooke_stress);
  }
  std::abort();  // validate() has refused every value that is no enumerator.
}

double FiniteDifferences::wall_pressure(const Vector& x, double t) const {
  return -wall_stress(x, t).trace() / 3;
}

FiniteDifferences::Matrix FiniteDifferences::mesh_piola_stress(const Vector& x, double t) const {
  if (!is_geometrically_nonlinear(parameters_)) return cauchy_stress(Region::fluid, x, t);
  const Matrix inverse = Matrix::Identity() - gradient(Region::fluid, Field::displacement, x, t);
  return cauchy_stress(Region::fluid, x, t) * inverse.transpose() / inverse.determinant();
}

FiniteDifferences::Matrix FiniteDifferences::cauchy_stress(Region region, const Vector& x,
                                                           double t) const {
  // A compressible channel has a stress out of its plane, which the solution does not report.
  if (region == Region::solid && is_compressible(parameters_.solid))
    return identity_ * wall_stress(x, t) * identity_;
  if (region == Region::solid) return wall_stress(x, t);
  const Matrix l = gradient(region, Field::velocity, x, t);
  return parameters_.fluid.viscosity * (l + l.transpose()) - pressure(region, x, t) * identity_;
}

FiniteDifferences::Matrix FiniteDifferences::piola_stress(Region region, const Vector& x,
                                                          double t) const {
  const Matrix f = deformation(region, x, t);
  return f.determinant() * cauchy_stress(region, x, t) * f.inverse().transpose();
}

FiniteDifferences::Vector FiniteDifferences::stress_divergence(Region region, const Vector& x,
                                                               double t) const {
  Vector sum = Vector::Zero();
  for (int j = 0; j < 3; ++j) {
    sum += differentiate(
        [&](double d) { return Vector(piola_stress(region, x + d * Vector::Unit(j), t).col(j)); },
        space_steps_[slot(region)]);
  }
  return sum;
}

FiniteDifferences::Vector FiniteDifferences::current_position(const Vector& x, double t) const {
  return is_finite_strain(parameters_, Region::solid)
             ? Vector(x + vector(Region::solid, Field::displacement, x, t))
             : x;
}

}  // namespace fsi_analytic
