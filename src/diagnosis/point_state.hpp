// The fields at one point, as the equations see them.
#pragma once

#include <array>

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

/// The directions at an undeformed point, to which fields are reduced.
struct Meridian {
  Meridian(const Placement& placement, const Vec3& point);

  [[nodiscard]] Vector2 of(const Vec3& v) const { return {dot(v, axes[0]), dot(v, axes[1])}; }
  [[nodiscard]] Tensor2 of(const Tensor& t) const;

  double z;
  double s;
  double curvature;          ///< 1/s in a tube, and 0 in a channel
  std::array<Vec3, 3> axes;  ///< Along the axis, away from it, and around it
};

/// Gradients are by undeformed coordinates.
struct PointState {
  /// Sets what follows from the gradients.
  void complete();

  const Parameters* parameters;
  Region region;
  Meridian place;
  double volume;  ///< Undeformed

  Tensor2 h{};  ///< The gradient of the solid's displacement, or of the fluid mesh's
  Vector2 v{};
  Tensor2 grad_v{};
  Vector2 rate{};  ///< dv/dt at a point of the mesh
  Vector2 w{};     ///< The mesh's velocity
  double p = 0;
  Vector2 grad_p{};
  Vector2 body_force{};

  /// dt d/dt and dt² d²/dt² of these, of which a time scheme's error is made
  std::array<Vector2, 2> rate_changes{};
  std::array<Vector2, 2> w_changes{};
  double p_change = 0;
  /// What this region would pass to the other one step earlier, less what it passes now
  Terms lag{};

  Tensor2 inverse{};     ///< Of F; the identity in the linear problem
  double j = 1;          ///< det F
  double j_minus_1 = 0;  ///< J - 1
  Tensor2 l{};           ///< The velocity's gradient by deformed coordinates
};

/// Terms whose weak form is the integral of v·phi over the interface, with opposite signs from its
/// two sides. That is the divergence theorem for a phi that vanishes on all other boundaries.
Terms on_interface(const Meridian& place, const Vector2& v, const Tensor2& grad_v);

/// Sets `lag` from the exact solution, for states of one region at these undeformed points.
void set_lags(const Model& model, double time, double dt, std::span<const Vec3> points,
              std::span<PointState> states);

/// One point's vector or tensor.
Vec3 vector_in(const PointBlock& block, Field field, std::size_t i);
Tensor tensor_in(const PointBlock& block, Field field, std::size_t i);

}  // namespace fsi_analytic
