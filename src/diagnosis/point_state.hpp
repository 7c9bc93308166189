// The fields at one point, as the equations see them.
#pragma once

#include "diagnosis/matrix3.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

/// The directions of a point's own frame, in the order of the components of its vectors.
enum Direction : std::size_t { axial, radial, azimuthal };

/// The cylindrical frame at an undeformed point. of() gives a field's components in it.
struct LocalFrame {
  LocalFrame(const Placement& placement, const Vec3& point);

  [[nodiscard]] Vec3 of(const Vec3& v) const { return axes * v; }
  [[nodiscard]] Matrix3 of(const Matrix3& t) const { return axes * t * transposed(axes); }

  double z;          ///< The position along the axis
  double s;          ///< The distance from the axis
  double angle;      ///< The angle around the axis, which is 0 or pi in a channel
  double curvature;  ///< 1/s in a tube, and 0 in a channel
  Matrix3 axes;      ///< It has a row for each Direction.
};

/// The fields at one time, in the point's own frame. The symbols are those of terms.hpp.
/// Gradients are by undeformed coordinates, except for L.
struct LocalFields {
  /// Sets the last four members, which follow from `h` and `grad_v`.
  void complete();

  const Parameters* parameters;
  Vec3 u{};  ///< The displacement of the wall, or of the fluid's mesh
  Matrix3 h{};
  Vec3 w{};  ///< du/dt
  Matrix3 grad_w{};
  Vec3 v{};  ///< The material's velocity. In the wall it should equal w.
  Matrix3 grad_v{};
  Vec3 rate{};  ///< dv/dt at a point of the mesh
  double p = 0;
  Vec3 grad_p{};
  Vec3 body_force{};

  Matrix3 inverse{};     ///< F⁻¹, which is the identity in the linear problem
  double j = 1;          ///< det F
  double j_minus_1 = 0;  ///< J - 1
  Matrix3 l{};           ///< The velocity's gradient by deformed coordinates
};

/// The fields at one quadrature point, with all else that a wrong solver may have used there.
struct PointState : LocalFields {
  Region region;
  LocalFrame place;
  double volume;  ///< The quadrature weight, as an undeformed volume
  double dt;      ///< The solver's time step, or 0 if it has none

  LocalFields before{parameters};  ///< The fields one step earlier
  LocalFields after{parameters};   ///< The fields one step later, without the body force
  Vec3 earlier_force{};            ///< The body force of the step before, where the point is now
  Vec3 force_at_rest{};            ///< The present body force, at the undeformed position
  Vec3 force_on_our_mesh{};        ///< The same, where the exact solution's mesh has the point
  /// If this is the only point of its cell, the length of that cell along the axis
  double cell_length = 0;
};

/// Sets all body forces of some states of one region, which lie at these undeformed points. Their
/// displacements must have been set.
void set_body_forces(const Model& model, double time, std::span<const Vec3> points,
                     std::span<PointState> states);

}  // namespace fsi_analytic
