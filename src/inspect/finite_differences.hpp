// Kinematics and stress of any flow and any deformation, from velocity, displacement and pressure
// alone. Derivatives are central differences of order 8.
#pragma once

#include <Eigen/Dense>

#include "inspect/residuals.hpp"

namespace fsi_analytic {

/// The fluid is taken at current positions x, and the solid at reference positions X.
class FiniteDifferences {
 public:
  using Vector = Eigen::Vector3d;
  using Matrix = Eigen::Matrix3d;

  /// The difference steps suit the case's shortest scales, times `step_factor`.
  FiniteDifferences(const Model& model, FieldFunction fields, double step_factor);

  [[nodiscard]] double pressure(Region region, const Vector& x, double t) const;
  [[nodiscard]] Vector vector(Region region, Field field, const Vector& x, double t) const;
  [[nodiscard]] Matrix tensor(Region region, Field field, const Vector& x, double t) const;

  [[nodiscard]] Matrix gradient(Region region, Field field, const Vector& x, double t) const;
  [[nodiscard]] Vector pressure_gradient(Region region, const Vector& x, double t) const;
  /// The derivative in time at a fixed position.
  [[nodiscard]] Vector rate(Region region, Field field, const Vector& x, double t) const;
  /// Of a material point, so with advection in the fluid.
  [[nodiscard]] Vector acceleration(Region region, const Vector& x, double t) const;

  /// F in a solid at finite strain; the identity elsewhere.
  [[nodiscard]] Matrix deformation(Region region, const Vector& x, double t) const;
  /// div v, div u or J - 1.
  [[nodiscard]] double dilatation(Region region, const Vector& x, double t) const;
  /// From the material's law. Only an incompressible one takes the pressure.
  [[nodiscard]] Matrix cauchy_stress(Region region, const Vector& x, double t) const;
  [[nodiscard]] Matrix piola_stress(Region region, const Vector& x, double t) const;
  [[nodiscard]] Vector stress_divergence(Region region, const Vector& x, double t) const;

  /// Of a compressible wall: -tr sigma / 3, with the entry out of the plane.
  [[nodiscard]] double wall_pressure(const Vector& x, double t) const;
  /// The fluid's Piola stress for the published motion of its mesh.
  [[nodiscard]] Matrix mesh_piola_stress(const Vector& x, double t) const;
  /// Where the solid's point X is at time t; in the linear problem, still at X.
  [[nodiscard]] Vector current_position(const Vector& x, double t) const;

  /// The field whose gradient makes stress.
  static Field motion(Region region) {
    return region == Region::fluid ? Field::velocity : Field::displacement;
  }

 private:
  [[nodiscard]] Tensor values(Region region, Field field, const Vector& x, double t) const;

  /// The derivative of f at x, along one of the three directions.
  template <class Function>
  auto slope(Region region, int direction, const Vector& x, Function f) const;

  [[nodiscard]] Matrix wall_stress(const Vector& x, double t) const;
  [[nodiscard]] std::array<Vector, 2> fibres_at(const Vector& x) const;

  Parameters parameters_;
  Placement placement_;
  FieldFunction fields_;
  Matrix identity_;                    ///< Of the plane, in 2D
  std::array<Vector, 3> directions_;   ///< The axis, and two at right angles to it
  std::array<Vector, 2> space_steps_;  ///< For each region and direction
  double time_step_;
  double strain_step_;  ///< For the derivative of a strain energy
};

}  // namespace fsi_analytic
