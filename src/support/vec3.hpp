// Arithmetic on the public Vec3 and Tensor.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

inline Vec3 operator+(const Vec3& a, const Vec3& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vec3 operator-(const Vec3& a, const Vec3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Vec3 operator*(double c, const Vec3& a) { return {c * a[0], c * a[1], c * a[2]}; }
inline Vec3 operator/(const Vec3& a, double c) { return {a[0] / c, a[1] / c, a[2] / c}; }
inline Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }

inline double dot(const Vec3& a, const Vec3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(const Vec3& a) { return a / norm(a); }

inline Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline Vec3 operator*(const Tensor& t, const Vec3& a) {
  return {dot({t[0], t[1], t[2]}, a), dot({t[3], t[4], t[5]}, a), dot({t[6], t[7], t[8]}, a)};
}

inline bool is_finite(const Vec3& a) {
  return std::isfinite(a[0]) && std::isfinite(a[1]) && std::isfinite(a[2]);
}

/// The components of consecutive vectors, as one run of numbers.
inline std::span<double> flat(std::span<Vec3> vectors) {
  return {reinterpret_cast<double*>(vectors.data()), 3 * vectors.size()};
}

/// The smallest interval that holds every value added to it.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  void add(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  [[nodiscard]] bool empty() const { return low > high; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
};

/// A range in x, y and z.
using Box = std::array<Range, 3>;

inline void add_to(Box& box, const Vec3& point) {
  for (std::size_t k = 0; k < 3; ++k) box[k].add(point[k]);
}

}  // namespace fsi_analytic
