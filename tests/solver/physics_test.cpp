// The exact solutions are simple shears without convection, so they leave most of the nonlinear
// terms at zero. These tests use general deformations.
#include "solver/physics.hpp"

#include <gtest/gtest.h>

namespace fsi_analytic {
namespace {

Eigen::Matrix3d general_gradient(int dimension) {
  Eigen::Matrix3d h{{0.21, -0.13, 0.05}, {0.32, -0.11, 0.17}, {-0.08, 0.24, 0.14}};
  if (dimension == 2) h.row(2) = h.col(2) = Eigen::Vector3d::Zero();
  return h;
}

PointFields<double> at_rest() {
  const Eigen::Vector3d vector = Eigen::Vector3d::Zero();
  const Eigen::Matrix3d tensor = Eigen::Matrix3d::Zero();
  return {vector, vector, vector, tensor, tensor, tensor, 0};
}

TEST(Physics, NeoHookeanStressIsTheDerivativeOfItsEnergy) {
  constexpr double mu = 1.7;
  for (const int d : {2, 3}) {
    PointFields<double> fields = at_rest();
    fields.grad_u = general_gradient(d);
    fields.p = 0.6;
    const auto energy = [&](const Eigen::MatrixXd& f) {
      const double j = f.determinant();
      return mu / 2 * std::pow(j, -2.0 / d) * f.squaredNorm() - fields.p * (j - 1);
    };
    const Eigen::MatrixXd f = (Eigen::Matrix3d::Identity() + fields.grad_u).topLeftCorner(d, d);
    const auto result = point_residual({Region::solid, true, d, 1, mu, {Law::neo_hookean}}, fields);
    EXPECT_NEAR(result.dilatation, 1 - f.determinant(), 1e-15);
    for (int entry = 0; entry < d * d; ++entry) {
      Eigen::MatrixXd step = Eigen::MatrixXd::Zero(d, d);
      step(entry / d, entry % d) = 1e-6;
      EXPECT_NEAR(result.stress(entry / d, entry % d), (energy(f + step) - energy(f - step)) / 2e-6,
                  1e-8);
    }
  }
}

TEST(Physics, NeoHookeanLawIsLinearAtTinyStrain) {
  PointFields<double> fields = at_rest();
  fields.grad_u = general_gradient(3);
  fields.grad_u(2, 2) -= fields.grad_u.trace();
  fields.grad_u *= 1e-12;
  const Eigen::Matrix3d stress =
      point_residual({Region::solid, true, 3, 1, 1, {Law::neo_hookean}}, fields).stress;
  EXPECT_TRUE(stress.isApprox(fields.grad_u + fields.grad_u.transpose(), 1e-10));
}

TEST(Physics, MovingMeshSeesASteadyFlowAsAFixedOneDoes) {
  // The flow v = A x has the acceleration A v. A mesh point at the speed w sees v change by A w.
  const Eigen::Matrix3d a{{0.3, 1.1, -0.4}, {0.2, -0.7, 0.9}, {-0.6, 0.5, 0.1}};
  const Eigen::Matrix3d f = Eigen::Matrix3d::Identity() + general_gradient(3);
  PointFields<double> fields = at_rest();
  fields.v = {0.4, -0.9, 1.3};
  fields.w = {-0.2, 0.6, 0.7};
  fields.a = a * fields.w;
  fields.grad_v = a * f;
  fields.grad_u = general_gradient(3);
  fields.p = 0.6;
  const auto result = point_residual({Region::fluid, true, 3, 2.1, 0.3}, fields);
  EXPECT_TRUE(result.force.isApprox(2.1 * f.determinant() * a * fields.v, 1e-14));
  EXPECT_NEAR(result.dilatation, -f.determinant() * a.trace(), 1e-14);
  // The force on the image of a reference square is the Cauchy stress times its area vector.
  const Eigen::Matrix3d sigma = 0.3 * (a + a.transpose()) - 0.6 * Eigen::Matrix3d::Identity();
  for (int k = 0; k < 3; ++k) {
    const Eigen::Vector3d area = f.col((k + 1) % 3).cross(f.col((k + 2) % 3));
    EXPECT_TRUE(result.stress.col(k).isApprox(sigma * area, 1e-14));
  }
}

}  // namespace
}  // namespace fsi_analytic
