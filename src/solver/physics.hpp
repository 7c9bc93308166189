// The equations at one point. With test functions y, q and z for the velocity, the pressure and the
// mesh velocity, a region's residual is the integral over its reference configuration of
//
//   force . y + stress : grad y + dilatation q + mesh_flux : grad z.
//
// The scalar T is double for the residual, and carries derivatives for the Jacobian. Tensors are
// 3 x 3 also in 2D, where the third row and column of each gradient are zero.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <limits>

#include "fsi_analytic/core.hpp"
#include "solver/wall_law.hpp"

namespace fsi_analytic {

/// Gradients are by reference coordinates, with d(component i)/dX_j at (i, j).
template <class T>
struct PointFields {
  Eigen::Vector3<T> v;  ///< Velocity
  Eigen::Vector3<T> a;  ///< Its rate of change at a fixed reference point
  Eigen::Vector3<T> w;  ///< Mesh velocity
  Eigen::Matrix3<T> grad_v;
  Eigen::Matrix3<T> grad_w;
  Eigen::Matrix3<T> grad_u;  ///< Of the solid's or the mesh's displacement
  T p;
  Eigen::Vector3d body_force = Eigen::Vector3d::Zero();
  Eigen::Vector3d position = Eigen::Vector3d::UnitY();  ///< Undeformed
};

template <class T>
struct PointResidual {
  Eigen::Vector3<T> force;
  Eigen::Matrix3<T> stress;
  T dilatation;
  Eigen::Matrix3<T> mesh_flux = Eigen::Matrix3<T>::Zero();
};

struct Material {
  Region region;
  bool nonlinear;
  int dimension;
  double rho;  ///< Zero in a quasi-static region
  double mu;   ///< The viscosity or the shear modulus
  Solid wall{};
  Fluid fluid{};

  [[nodiscard]] bool is_compressible_wall() const {
    return region == Region::solid && is_compressible(wall);
  }
};

/// Of F = I + h.
template <class T>
struct Deformation {
  explicit Deformation(const Eigen::Matrix3<T>& h)
      : j_minus_1(h.trace() + (h.trace() * h.trace() - h.cwiseProduct(h.transpose()).sum()) / 2 +
                  h.determinant()),
        j(j_minus_1 > -1 ? T(1 + j_minus_1) : T(std::numeric_limits<double>::quiet_NaN())),
        inverse((Eigen::Matrix3<T>::Identity() + h).eval().inverse()) {}

  T j_minus_1;  ///< det F - 1, from the invariants of h so that a small strain keeps its digits
  T j;          ///< det F, or NaN if the cell is inside out
  Eigen::Matrix3<T> inverse;
};

/// mu (g + g^T) - p I
template <class T>
Eigen::Matrix3<T> linear_stress(const auto& mu, const Eigen::Matrix3<T>& g, const T& p) {
  Eigen::Matrix3<T> sigma = mu * (g + g.transpose());
  sigma.diagonal().array() -= p;
  return sigma;
}

/// Stokes flow, or linear elasticity. A compressible wall has p = -kappa div u, so it does not
/// lock.
template <class T>
PointResidual<T> linear_medium(const Material& m, const PointFields<T>& f) {
  const Eigen::Vector3<T> force = m.rho * f.a - f.body_force.template cast<T>();
  if (!m.is_compressible_wall())
    return {force, linear_stress(m.mu, m.region == Region::fluid ? f.grad_v : f.grad_u, f.p),
            -f.grad_v.trace()};
  const T divergence = f.grad_u.trace();
  const double kappa = lame(m.wall) + 2 * m.mu / 3;
  return {force, linear_stress(m.mu, f.grad_u, T(f.p + 2 * m.mu / 3 * divergence)),
          -divergence - f.p / kappa};
}

/// Navier-Stokes on the moving mesh, pulled back to the reference one. The mesh velocity is
/// harmonic: that is the paper's diffusion equation in the limit of fast diffusion.
template <class T>
PointResidual<T> navier_stokes(const Material& m, const PointFields<T>& f) {
  const Deformation<T> mesh(f.grad_u);
  const Eigen::Matrix3<T> l = f.grad_v * mesh.inverse;
  const T mu =
      m.fluid.viscosity_law ? viscosity_at(m.fluid, LawMatrix<T>{l + l.transpose()}) : T(m.mu);
  return {mesh.j * (m.rho * (f.a + l * (f.v - f.w)) - f.body_force.template cast<T>()),
          mesh.j * linear_stress(mu, l, f.p) * mesh.inverse.transpose(), -mesh.j * l.trace(),
          f.grad_w};
}

/// P = mu J^(-2/d) (F - F:F/d F^-T) - p J F^-T, formed as (mu J^(-2/d) dev(F F^T - I) - p J I) F^-T
/// so that nothing cancels at small strain.
///
/// The paper has no J beside p, which is the same where J = 1. But the elements meet J = 1 only on
/// average, and without the factor a suction of a few times mu makes their other modes grow.
template <class T>
PointResidual<T> neo_hookean(const Material& m, const PointFields<T>& f) {
  using std::pow;
  const Eigen::Matrix3<T>& h = f.grad_u;
  const Deformation<T> solid(h);
  const T modulus = m.mu * pow(solid.j, -2.0 / m.dimension);
  Eigen::Matrix3<T> tau = modulus * (h + h.transpose() + h * h.transpose());
  tau.diagonal().array() -= T(tau.trace() / m.dimension + f.p * solid.j);
  return {T(m.rho * solid.j) * f.a - f.body_force.template cast<T>(),
          tau * solid.inverse.transpose(), -solid.j_minus_1};
}

/// Any other law. In a compressible wall the pressure takes no part, and is only the projection of
/// -tr sigma / 3.
template <class T>
PointResidual<T> elastic_wall(const Material& m, const PointFields<T>& f) {
  const Deformation<T> solid(f.grad_u);
  // A tube lies along z, and a channel along x.
  const Eigen::Vector3d axis = Eigen::Vector3d::Unit(m.dimension == 3 ? 2 : 0);
  const Eigen::Vector3d around =
      m.dimension == 3 ? axis.cross(f.position).normalized() : Eigen::Vector3d::Unit(2).eval();
  Eigen::Matrix3<T> sigma = wall_stress(m.wall, f.grad_u, solid.j_minus_1, axis, around);
  const T dilatation =
      is_compressible(m.wall) ? T(-(f.p + sigma.trace() / 3) / m.mu) : T(-solid.j_minus_1);
  if (!is_compressible(m.wall)) sigma.diagonal().array() -= f.p;
  return {m.rho * f.a - f.body_force.template cast<T>(),
          solid.j * sigma * solid.inverse.transpose(), dilatation};
}

template <class T>
PointResidual<T> point_residual(const Material& m, const PointFields<T>& f) {
  if (!m.nonlinear) return linear_medium(m, f);
  if (m.region == Region::fluid) return navier_stokes(m, f);
  return m.wall.law == Law::neo_hookean ? neo_hookean(m, f) : elastic_wall(m, f);
}

}  // namespace fsi_analytic
