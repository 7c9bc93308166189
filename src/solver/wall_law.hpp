// The laws, on the solver's numbers.
#pragma once

#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

#include "solution/laws.hpp"

namespace Eigen {  // NOLINT(readability-identifier-naming): Eigen's name

/// Eigen's own numbers lack it.
template <class Slopes>
AutoDiffScalar<Slopes> log1p(const AutoDiffScalar<Slopes>& x) {
  return {std::log1p(x.value()), x.derivatives() / (1 + x.value())};
}

}  // namespace Eigen

namespace fsi_analytic {

/// An Eigen matrix with the operations that the laws use.
template <class T>
struct LawMatrix {
  friend LawMatrix operator+(const LawMatrix& a, const LawMatrix& b) {
    return {a.entries + b.entries};
  }
  friend LawMatrix operator*(const LawMatrix& a, const LawMatrix& b) {
    return {a.entries * b.entries};
  }
  friend LawMatrix scaled(const T& c, const LawMatrix& a) { return {c * a.entries}; }
  friend LawMatrix plus_identity(LawMatrix a, const T& c) {
    a.entries.diagonal().array() += c;
    return a;
  }
  friend LawMatrix transposed(const LawMatrix& a) { return {a.entries.transpose()}; }
  friend T trace(const LawMatrix& a) { return a.entries.trace(); }

  Eigen::Matrix3<T> entries;
};

/// `around` is the undeformed hoop direction, and `axis` the axial one.
template <class T>
Eigen::Matrix3<T> wall_stress(const Solid& solid, const Eigen::Matrix3<T>& h, const T& j_minus_1,
                              const Eigen::Vector3d& axis, const Eigen::Vector3d& around) {
  const auto [cosine, sine] = fibre_direction(solid);
  Strain<LawMatrix<T>, T> strain{{h}, j_minus_1};
  for (std::size_t i = 0; solid.energy && i < 2; ++i) {
    const Eigen::Vector3d fibre = cosine * axis + (i == 0 ? sine : -sine) * around;
    strain.fibres[i].entries = (fibre * fibre.transpose()).eval().cast<T>();
  }
  return cauchy_stress(solid, strain).entries;
}

}  // namespace fsi_analytic
