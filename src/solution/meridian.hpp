// Fields that are the same all around a tube, or mirrored across a channel. They lie in the plane
// of z, along the axis, and s, away from it.
#pragma once

#include "solution/instant.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

template <class T>
struct MeridianVector {
  T z{};
  T s{};

  friend MeridianVector operator+(const MeridianVector& a, const MeridianVector& b) {
    return {a.z + b.z, a.s + b.s};
  }
  friend MeridianVector operator-(const MeridianVector& a, const MeridianVector& b) {
    return {a.z - b.z, a.s - b.s};
  }
  friend MeridianVector operator*(const T& c, const MeridianVector& a) {
    return {c * a.z, c * a.s};
  }
};

/// The first index is the row. `hoop` is the entry out of the plane.
template <class T>
struct MeridianTensor {
  T zz{};
  T zs{};
  T sz{};
  T ss{};
  T hoop{};

  friend MeridianTensor operator+(const MeridianTensor& a, const MeridianTensor& b) {
    return {a.zz + b.zz, a.zs + b.zs, a.sz + b.sz, a.ss + b.ss, a.hoop + b.hoop};
  }
  friend MeridianTensor operator-(const MeridianTensor& a, const MeridianTensor& b) {
    return a + scaled(-1.0, b);
  }
  friend MeridianTensor operator*(const MeridianTensor& a, const MeridianTensor& b) {
    return {a.zz * b.zz + a.zs * b.sz, a.zz * b.zs + a.zs * b.ss, a.sz * b.zz + a.ss * b.sz,
            a.sz * b.zs + a.ss * b.ss, a.hoop * b.hoop};
  }
  friend MeridianVector<T> operator*(const MeridianTensor& a, const MeridianVector<T>& v) {
    return {a.zz * v.z + a.zs * v.s, a.sz * v.z + a.ss * v.s};
  }
  template <class Factor>
  friend MeridianTensor scaled(const Factor& c, const MeridianTensor& a) {
    return {c * a.zz, c * a.zs, c * a.sz, c * a.ss, c * a.hoop};
  }
  /// a + c I
  template <class Term>
  friend MeridianTensor plus_identity(const MeridianTensor& a, const Term& c) {
    return {c + a.zz, a.zs, a.sz, c + a.ss, c + a.hoop};
  }
  friend MeridianTensor transposed(const MeridianTensor& a) {
    return {a.zz, a.sz, a.zs, a.ss, a.hoop};
  }
  friend T trace(const MeridianTensor& a) { return a.zz + a.ss + a.hoop; }
};

/// H = F - I, from the displacement's gradient by deformed coordinates K = I - F⁻¹. It is F K,
/// which keeps its digits at small strain.
template <class T>
MeridianTensor<T> undeformed_gradient(const MeridianTensor<T>& k) {
  const T minor = k.zz * k.ss - k.zs * k.sz;
  const T inverse = 1.0 / (1.0 + (minor - k.zz - k.ss));
  return {inverse * (k.zz - minor), inverse * k.zs, inverse * k.sz, inverse * (k.ss - minor),
          k.hoop / (1.0 - k.hoop)};
}

/// The directions at a point.
struct MeridianFrame {
  Vec3 axis;
  Vec3 radial;
  double hoop_counts;  ///< 1 in a tube. A channel's tensors lack the entry out of the plane.
};

/// These put a value's Cartesian components into one row of the columns.
[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 double value, const MeridianFrame& /*frame*/) {
  out[0][row] = value;
}

[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 const MeridianVector<double>& v,
                                                 const MeridianFrame& frame) {
  for (std::size_t i = 0; i < 3; ++i) out[i][row] = v.z * frame.axis[i] + v.s * frame.radial[i];
}

[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 const MeridianTensor<double>& t,
                                                 const MeridianFrame& frame) {
  const auto& [axis, radial, hoop_counts] = frame;
  const Vec3 around = cross(axis, radial);
  const double hoop = hoop_counts * t.hoop;
#pragma GCC unroll 3
  for (std::size_t i = 0; i < 3; ++i) {
    const double along = t.zz * axis[i] + t.sz * radial[i];
    const double across = t.zs * axis[i] + t.ss * radial[i];
#pragma GCC unroll 3
    for (std::size_t j = 0; j < 3; ++j)
      out[3 * i + j][row] = along * axis[j] + across * radial[j] + hoop * around[i] * around[j];
  }
}

/// A point of a block, with the directions there.
class MeridianPoint {
 public:
  /// Refuses a point that is not finite.
  MeridianPoint(const Placement& placement, PointBlock& block, std::size_t index)
      : placement_(placement), block_(block), index_(index) {
    const Vec3 d = block.point(index) - placement.origin;
    const double x = dot(d, placement.transverse);
    const double y = placement.tube ? dot(d, placement.binormal) : 0;
    z = dot(d, placement.axis);
    s = std::sqrt(x * x + y * y);
    if (!std::isfinite(z + s)) throw InputError("a point has a coordinate that is not finite");
    // On the axis the fields are the same in every direction.
    radial_ =
        s > 0 ? x / s * placement.transverse + y / s * placement.binormal : placement.transverse;
  }

  template <class Value>
  void set(Field field, const Value& value) const {
    set_cartesian(block_[field], index_, value,
                  {placement_.axis, radial_, placement_.tube ? 1.0 : 0.0});
  }

  double z;
  double s;

 private:
  const Placement& placement_;
  PointBlock& block_;
  std::size_t index_;
  Vec3 radial_;
};

}  // namespace fsi_analytic
