// A conservative mapping keeps the work of forces in smooth motions, but not each vertex's force.
// So data are compared by their moments: their integrals against a few smooth functions.
#pragma once

#include <valarray>

#include "coupling/interface_mesh.hpp"

namespace fsi_analytic {

using Column = std::valarray<double>;

inline double inner_product(const Column& a, const Column& b) { return (a * b).sum(); }
inline double length_of(const Column& a) { return std::sqrt(inner_product(a, a)); }

/// The span of some columns, as an orthonormal basis.
class Subspace {
 public:
  explicit Subspace(const std::vector<Column>& columns);

  /// Returns the part of a column that is orthogonal to the subspace.
  [[nodiscard]] Column remainder(Column column) const;

  std::vector<Column> basis;  ///< A column that depends on those before it adds nothing.
};

/// The functions are cos(k pi z / L) along the axis, each times 1 and times the cosine and the sine
/// of the angle around it. In a channel those tell its two walls apart.
class Moments {
 public:
  Moments(const Model& model, const InterfaceMesh& mesh);

  /// Takes values per area, or displacements. The result's length is the L2 norm, per unit depth,
  /// of their projection on the functions.
  [[nodiscard]] Column of(const VertexValues& values) const;

 private:
  Column root_areas_;
  Subspace functions_;
};

}  // namespace fsi_analytic
