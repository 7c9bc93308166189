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

/// J - 1 = det(I + H) - 1, in a form that keeps its digits at small strain.
double volume_change(const Eigen::Matrix3d& h) {
  return h.trace() + (h.trace() * h.trace() - (h * h).trace()) / 2 + h.determinant();
}

/// Returns P = dW/dF by differences, so that only the formula's values are shared with the
/// solution.
Eigen::Matrix3d energy_gradient(const Solid& solid, const Eigen::Matrix3d& f,
                                const std::array<Eigen::Vector3d, 2>& fibres, double step) {
  const auto energy = [&](const Eigen::Matrix3d& g) {
    const Eigen::Matrix3d c = g.transpose() * g;
    const double i2 = (c.trace() * c.trace() - c.squaredNorm()) / 2;
    return solid.energy->expression()
        .at<5>({c.trace(), i2, g.determinant(), (g * fibres[0]).squaredNorm(),
                (g * fibres[1]).squaredNorm()},
               false)
        .value;
  };
  return Eigen::Matrix3d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) {
    return differentiate(
        [&](double d) {
          Eigen::Matrix3d changed = f;
          changed(i, j) += d;
          return energy(changed);
        },
        step);
  });
}

}  // namespace

FiniteDifferences::FiniteDifferences(const Model& model, FieldFunction fields, double step_factor)
    : parameters_(model.parameters),
      placement_(model.placement),
      fields_(std::move(fields)),
      identity_(model.placement.identity().data()),
      strain_step_(step_factor / 512) {
  // In radians of the quickest variation. At order 8, these balance truncation against rounding.
  constexpr double phase_in_time = 0.08;
  constexpr double phase_in_space = 0.06;
  constexpr double share_of_size = 0.02;  // The tube's fields hold log s and 1/s.
  const Family& family = *model.family;
  const double omega =
      2 * std::numbers::pi * std::max(1, family.highest_harmonic()) / family.period();
  time_step_ = step_factor * power_of_two_below(phase_in_time / omega);
  const Geometry& geometry = parameters_.geometry;
  const Placement& placement = model.placement;
  directions_ = {Vector(placement.axis.data()), Vector(placement.transverse.data()),
                 Vector(placement.binormal.data())};
  for (const Region region : both_regions) {
    const Wavenumbers k = family.wavenumbers(region);
    double across =
        std::min(phase_in_space / std::max(k.along, k.across), share_of_size * geometry.inner);
    constexpr double farthest = 9;  // Steps; a difference of differences goes eight.
    if (region == Region::solid && parameters_.manufactured)
      across = std::min(across, (geometry.inner - family.reach(region).low) / farthest);
    across = std::min(across,
                      family.smooth_margin(region) / (farthest + 3));  // The interface may slope.
    // A long wave moves the wall almost rigidly along the axis. A step that suits the radius would
    // lose the small strain in the rounding of that motion, and Lamé's λ would magnify the loss.
    double along = across;
    if (parameters_.wave)
      along = std::max(across, std::min(phase_in_space / k.along, share_of_size * geometry.length));
    space_steps_[slot(region)] =
        step_factor * Vector(along, across, across).unaryExpr(&power_of_two_below);
  }
}

template <class Function>
auto FiniteDifferences::slope(Region region, int direction, const Vector& x, Function f) const {
  return differentiate([&](double d) { return f(x + d * directions_[direction]); },
                       space_steps_[slot(region)][direction]);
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
  const auto field_at = [&](const Vector& y) { return vector(region, field, y, t); };
  Matrix result = Matrix::Zero();
  for (int j = 0; j < 3; ++j) result += slope(region, j, x, field_at) * directions_[j].transpose();
  return result;
}

FiniteDifferences::Vector FiniteDifferences::pressure_gradient(Region region, const Vector& x,
                                                               double t) const {
  const auto pressure_at = [&](const Vector& y) { return pressure(region, y, t); };
  Vector result = Vector::Zero();
  for (int j = 0; j < 3; ++j) result += slope(region, j, x, pressure_at) * directions_[j];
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
  return is_finite_strain(parameters_, region) ? volume_change(h) : h.trace();
}

/// These laws are written a second time on purpose, mostly through the Piola stress as textbooks
/// give it. They share nothing with solution/laws.hpp, so that each checks the other.
///
/// F = I + H holds a strain of 1e-12 to only four digits. So each difference that vanishes with the
/// strain, such as J - 1 or FᵀF - I, is expanded in H.
FiniteDifferences::Matrix FiniteDifferences::wall_stress(const Vector& x, double t) const {
  const Solid& solid = parameters_.solid;
  const double mu = solid.shear_modulus;
  const double lambda = lame(solid);
  const Matrix one = Matrix::Identity();
  const Matrix h = gradient(Region::solid, Field::displacement, x, t);
  const Matrix f = one + h;
  const Matrix f_inverse_t = f.inverse().transpose();
  const Matrix f_minus_inverse_t = h + f_inverse_t * h.transpose();  // F - F⁻ᵀ
  const double j_minus_1 = volume_change(h);
  const double j = 1 + j_minus_1;
  const double log_j = std::log1p(j_minus_1);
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
      return from_piola(mu * f_minus_inverse_t + lambda * log_j * f_inverse_t);
    case Law::neo_hookean_split: {
      const double volumetric =  // J dU/dJ
          std::array{j * j_minus_1, (j + 1) * j_minus_1 / 2, log_j}[slot(solid.volumetric)];
      const double i1_minus_3 = 2 * h.trace() + h.squaredNorm();  // F : F - 3
      return from_piola(mu * std::pow(j, -2.0 / 3) *
                            (f_minus_inverse_t - i1_minus_3 / 3 * f_inverse_t) +
                        (lambda + 2 * mu / 3) * volumetric * f_inverse_t);
    }
    case Law::st_venant_kirchhoff: {
      const Matrix green = (h + h.transpose() + h.transpose() * h) / 2;
      return from_piola(f * (2 * mu * green + lambda * green.trace() * one));
    }
    case Law::small_strain: return from_piola(hooke_stress);
    case Law::hyperelastic: {
      Matrix sigma = from_piola(energy_gradient(solid, f, fibres_at(x), strain_step_));
      if (is_compressible(solid)) return sigma;
      return sigma - (sigma.trace() / 3 + pressure(Region::solid, x, t)) * one;
    }
  }
  std::abort();  // validate() has refused every value that is no enumerator.
}

std::array<FiniteDifferences::Vector, 2> FiniteDifferences::fibres_at(const Vector& x) const {
  const Vector outwards(unit(placement_.offset({x[0], x[1], x[2]})).data());
  const double angle = parameters_.solid.fibre_angle.value_or(0) * std::numbers::pi / 180;
  const Vector along = std::cos(angle) * directions_[0];
  const Vector around = std::sin(angle) * directions_[0].cross(outwards);
  return {along + around, along - around};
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
  // A channel's wall may have a stress out of its plane, which the solution does not report.
  if (region == Region::solid && (is_compressible(parameters_.solid) || parameters_.solid.energy))
    return identity_ * wall_stress(x, t) * identity_;
  if (region == Region::solid) return wall_stress(x, t);
  const Matrix l = gradient(region, Field::velocity, x, t);
  const Fluid& fluid = parameters_.fluid;
  const double shear_rate = (l + l.transpose()).norm() / std::numbers::sqrt2;
  const double mu = fluid.viscosity_law
                        ? fluid.viscosity_law->expression().at<1>({shear_rate}, false).value
                        : fluid.viscosity;
  return mu * (l + l.transpose()) - pressure(region, x, t) * identity_;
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
    sum += slope(region, j, x, [&](const Vector& y) {
      return Vector(piola_stress(region, y, t) * directions_[j]);
    });
  }
  return sum;
}

FiniteDifferences::Vector FiniteDifferences::current_position(const Vector& x, double t) const {
  return is_finite_strain(parameters_, Region::solid)
             ? Vector(x + vector(Region::solid, Field::displacement, x, t))
             : x;
}

}  // namespace fsi_analytic
