// The compressible laws, on the solver's numbers.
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

template <class T>
Eigen::Matrix3<T> wall_stress(const Solid& solid, const Eigen::Matrix3<T>& h, const T& j_minus_1) {
  return cauchy_stress(solid, Strain<LawMatrix<T>, T>{{h}, j_minus_1}).entries;
}

}  // namespace fsi_analytic
