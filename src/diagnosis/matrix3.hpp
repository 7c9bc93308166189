// A tensor of second order, with the operations in which solution/laws.hpp writes its stresses.
#pragma once

#include "support/vec3.hpp"

namespace fsi_analytic {

/// In a gradient, the row is the field's component and the column is the direction.
struct Matrix3 {
  [[nodiscard]] Vec3 column(std::size_t j) const { return {rows[0][j], rows[1][j], rows[2][j]}; }

  friend Matrix3 operator+(const Matrix3& a, const Matrix3& b) {
    return {{a.rows[0] + b.rows[0], a.rows[1] + b.rows[1], a.rows[2] + b.rows[2]}};
  }
  friend Matrix3 scaled(double c, const Matrix3& a) {
    return {{c * a.rows[0], c * a.rows[1], c * a.rows[2]}};
  }
  friend Matrix3 operator-(const Matrix3& a, const Matrix3& b) { return a + scaled(-1, b); }
  friend Vec3 operator*(const Matrix3& a, const Vec3& v) {
    return {dot(a.rows[0], v), dot(a.rows[1], v), dot(a.rows[2], v)};
  }
  friend Matrix3 operator*(const Matrix3& a, const Matrix3& b) {
    const auto times_b = [&](const Vec3& row) {
      return row[0] * b.rows[0] + row[1] * b.rows[1] + row[2] * b.rows[2];
    };
    return {{times_b(a.rows[0]), times_b(a.rows[1]), times_b(a.rows[2])}};
  }
  /// Returns a + c I.
  friend Matrix3 plus_identity(Matrix3 a, double c) {
    for (std::size_t i = 0; i < 3; ++i) a.rows[i][i] += c;
    return a;
  }
  friend Matrix3 transposed(const Matrix3& a) { return {{a.column(0), a.column(1), a.column(2)}}; }
  friend double trace(const Matrix3& a) { return a.rows[0][0] + a.rows[1][1] + a.rows[2][2]; }
  /// Returns the matrix of cofactors, which is det A times A⁻ᵀ.
  friend Matrix3 cofactors(const Matrix3& a) {
    return {
        {cross(a.rows[1], a.rows[2]), cross(a.rows[2], a.rows[0]), cross(a.rows[0], a.rows[1])}};
  }
  friend double frobenius_norm(const Matrix3& a) {
    return std::sqrt(dot(a.rows[0], a.rows[0]) + dot(a.rows[1], a.rows[1]) +
                     dot(a.rows[2], a.rows[2]));
  }

  std::array<Vec3, 3> rows{};
};

inline Matrix3 as_matrix(const Tensor& t) {
  return {{{{t[0], t[1], t[2]}, {t[3], t[4], t[5]}, {t[6], t[7], t[8]}}}};
}

}  // namespace fsi_analytic
