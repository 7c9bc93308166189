// The fields at one point, as the equations see them.
#pragma once

#include "solution/meridian.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

using Vector2 = MeridianVector<double>;
using Tensor2 = MeridianTensor<double>;

/// A point's share of a weak form: force·phi + flux : grad phi + constraint psi, per undeformed
/// volume.
struct Terms {
  friend Terms operator+(const Terms& a, const Terms& b) {
    return {a.force + b.force, a.flux + b.flux, a.constraint + b.constraint};
  }
  friend Terms operator*(double c, const Terms& a) {
    return {c * a.force, scaled(c, a.flux), c * a.constraint};
  }
  friend Terms operator-(const Terms& a, const Terms& b) { return a + -1 * b; }

  Vector2 force{};
  Tensor2 flux{};
  double constraint = 0;
};

/// The plane through the axis and an undeformed point. of() gives a field's components in it.
struct Meridian {
  Meridian(const Placement& placement, const Vec3& point);

  [[nodiscard]] Vector2 of(const Vec3& v) const { return {dot(v, axes[0]), dot(v, axes[1])}; }
  [[nodiscard]] Tensor2 of(const Tensor& t) const;

  double z;                  ///< The position along the axis
  double s;                  ///< The distance from the axis
  double curvature;          ///< 1/s in a tube, and 0 in a channel
  std::array<Vec3, 3> axes;  ///< Along the axis, away from it, and around it
};

/// The symbols are those of equations.hpp. Gradients are by undeformed coordinates, except for L.
struct PointState {
  /// Sets the last four members, which follow from `h` and `grad_v`.
  void complete();

  const Parameters* parameters;
  Region region;
  Meridian place;
  double volume;  ///< The quadrature weight, as an undeformed volume

  Tensor2 h{};  ///< The gradient of the solid's displacement, or of the fluid mesh's
  Vector2 v{};
  Tensor2 grad_v{};
  Vector2 rate{};  ///< dv/dt at a point of the mesh
  Vector2 w{};     ///< The mesh's velocity
  double p = 0;
  Vector2 grad_p{};
  Vector2 body_force{};

  /// A time scheme errs by these: dt d/dt and dt² d²/dt² of `rate` and of `w`, and dt dp/dt.
  std::array<Vector2, 2> rate_changes{};
  std::array<Vector2, 2> w_changes{};
  double p_change = 0;
  /// This is what the region passed to the other one a step earlier, minus what it passes now.
  Terms lag{};

  Tensor2 inverse{};     ///< F⁻¹, which is the identity in the linear problem
  double j = 1;          ///< det F
  double j_minus_1 = 0;  ///< J - 1
  Tensor2 l{};           ///< The velocity's gradient by deformed coordinates
};

/// Returns the terms of div ((v·phi) e_s) = (dv/ds + v/s)·phi + v·dphi/ds, where only a tube has
/// v/s. If phi vanishes on the other boundaries, their integral over a region is that of v·phi over
/// the interface, with opposite signs from its two sides.
Terms on_interface(const Meridian& place, const Vector2& v, const Tensor2& grad_v);

/// Sets `lag` from the exact solution, for states of one region at these undeformed points.
void set_lags(const Model& model, double time, double dt, std::span<const Vec3> points,
              std::span<PointState> states);

/// These return the value of a field at point i of a block.
Vec3 vector_in(const PointBlock& block, Field field, std::size_t i);
Tensor tensor_in(const PointBlock& block, Field field, std::size_t i);

}  // namespace fsi_analytic
