// Where the channel or tube lies in space.
#pragma once

#include "fsi_analytic/solution.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

struct Placement {
  /// Fills in the defaults. Refuses directions that are zero or not perpendicular.
  explicit Placement(const Parameters& parameters);

  [[nodiscard]] double axial(const Vec3& point) const { return dot(point - origin, axis); }

  /// The vector from the axis (in 2D, from the mid-plane) to the point.
  [[nodiscard]] Vec3 offset(const Vec3& point) const {
    const Vec3 d = point - origin;
    const Vec3 across = dot(d, transverse) * transverse;
    return tube ? across + dot(d, binormal) * binormal : across;
  }

  [[nodiscard]] double distance(const Vec3& point) const { return norm(offset(point)); }

  /// The point at a distance `s` from the axis along `transverse`, and at the axial position `z`.
  [[nodiscard]] Vec3 point(double s, double z) const { return origin + s * transverse + z * axis; }

  /// Local coordinates are (axis, transverse, out of plane) in 2D and (transverse, binormal, axis)
  /// in 3D, so that they are x, y and z in the default placement.
  [[nodiscard]] std::array<Vec3, 3> local_axes() const {
    return tube ? std::array{transverse, binormal, axis} : std::array{axis, transverse, binormal};
  }
  [[nodiscard]] Vec3 to_local(const Vec3& vector) const {
    const auto axes = local_axes();
    return {dot(vector, axes[0]), dot(vector, axes[1]), dot(vector, axes[2])};
  }
  [[nodiscard]] Vec3 from_local(const Vec3& vector) const {
    const auto axes = local_axes();
    return vector[0] * axes[0] + vector[1] * axes[1] + vector[2] * axes[2];
  }

  /// That of space for a tube, and of its plane for a channel.
  [[nodiscard]] Tensor identity() const {
    Tensor result{1, 0, 0, 0, 1, 0, 0, 0, 1};
    for (std::size_t i = 0; i < result.size() && !tube; ++i)
      result[i] -= binormal[i / 3] * binormal[i % 3];
    return result;
  }

  [[nodiscard]] bool is_channel_in_xy() const {
    return !tube && axis[2] == 0 && transverse[2] == 0;
  }

  bool tube;
  Vec3 origin;
  Vec3 axis;
  Vec3 transverse;
  Vec3 binormal;  ///< axis x transverse
};

}  // namespace fsi_analytic
