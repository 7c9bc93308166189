// Fields that are the same all around a tube, or mirrored across a channel. They lie in the plane
// of z, along the axis, and s, away from it.
#pragma once

#include "solution/instant.hpp"
#include "solution/laws.hpp"
#include "solution/placement.hpp"
#include "support/pack.hpp"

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
  /// Returns det A times A⁻ᵀ.
  friend MeridianTensor cofactors(const MeridianTensor& a) {
    return {a.ss * a.hoop, -(a.sz * a.hoop), -(a.zs * a.hoop), a.zz * a.hoop,
            a.zz * a.ss - a.zs * a.sz};
  }
};

/// The two fibres differ only in the entries that couple the axis to the hoop direction. No motion
/// in the meridian plane feels those, and their stresses cancel.
template <class T>
Strain<MeridianTensor<T>, T> meridian_strain(const Solid& solid, const MeridianTensor<T>& h) {
  const T in_plane = h.zz + h.ss + (h.zz * h.ss - h.zs * h.sz);
  const auto [cosine, sine] = fibre_direction(solid);
  const MeridianTensor<T> fibre{.zz = T{cosine * cosine}, .hoop = T{sine * sine}};
  return {h, in_plane + h.hoop + in_plane * h.hoop, {fibre, fibre}};
}

/// Returns what a code calls the wall's pressure, given the stress and the q of its term -q I.
template <class T>
T reported_pressure(const Parameters& parameters, StressForm form, const MeridianTensor<T>& stress,
                    const T& q) {
  if (!traits(parameters.solid.law).has_stress_forms) return (-1.0 / 3) * trace(stress);
  if (form == StressForm::b_minus_i) return q;
  if (form == StressForm::b) return parameters.solid.shear_modulus + q;
  return parameters.dimension == 3 ? (-1.0 / 3) * trace(stress) : -0.5 * (stress.zz + stress.ss);
}

/// H = F - I, from the displacement's gradient by deformed coordinates K = I - F⁻¹. It is F K,
/// which keeps its digits at small strain.
template <class T>
MeridianTensor<T> undeformed_gradient(const MeridianTensor<T>& k) {
  const T minor = k.zz * k.ss - k.zs * k.sz;
  const T inverse = 1.0 / (1.0 + (minor - k.zz - k.ss));
  return {inverse * (k.zz - minor), inverse * k.zs, inverse * k.sz, inverse * (k.ss - minor),
          k.hoop / (1.0 - k.hoop)};
}

/// The directions at a point, or with `T` as a Pack, at several.
template <class T>
struct MeridianFrame {
  std::array<T, 3> radial;
  Vec3 axis;
  double hoop_counts;  ///< 1 in a tube. A channel's tensors lack the entry out of the plane.
};

[[gnu::always_inline]] inline void set_row(PointBlock::Column& column, std::size_t row,
                                           double value) {
  column[row] = value;
}
[[gnu::always_inline]] inline void set_row(PointBlock::Column& column, std::size_t row,
                                           const Pack& values) {
  values.store(&column[row]);
}

/// These put a value's Cartesian components into one row of the columns, or from that row on.
template <class T>
[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 const T& value,
                                                 const MeridianFrame<T>& /*frame*/) {
  set_row(out[0], row, value);
}

template <class T>
[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 const MeridianVector<T>& v,
                                                 const MeridianFrame<T>& frame) {
#pragma GCC unroll 3
  for (std::size_t i = 0; i < 3; ++i)
    set_row(out[i], row, v.z * frame.axis[i] + v.s * frame.radial[i]);
}

template <class T>
[[gnu::always_inline]] inline void set_cartesian(PointBlock::Column* out, std::size_t row,
                                                 const MeridianTensor<T>& t,
                                                 const MeridianFrame<T>& frame) {
  const auto& [radial, axis, hoop_counts] = frame;
  const std::array<T, 3> around{axis[1] * radial[2] - axis[2] * radial[1],
                                axis[2] * radial[0] - axis[0] * radial[2],
                                axis[0] * radial[1] - axis[1] * radial[0]};
  const T hoop = hoop_counts * t.hoop;
#pragma GCC unroll 3
  for (std::size_t i = 0; i < 3; ++i) {
    const T along = t.zz * axis[i] + t.sz * radial[i];
    const T across = t.zs * axis[i] + t.ss * radial[i];
#pragma GCC unroll 3
    for (std::size_t j = 0; j < 3; ++j)
      set_row(out[3 * i + j], row,
              along * axis[j] + across * radial[j] + hoop * around[i] * around[j]);
  }
}

}  // namespace fsi_analytic
