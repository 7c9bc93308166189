// Gauss rules on the reference cells.
#pragma once

#include <vector>

#include "mesh/element/basis.hpp"

namespace fsi_analytic {

struct Rule {
  std::vector<Vec3> points;
  std::vector<double> weights;
};

/// n points in each direction, exact up to degree 2n - 1. Simplices and pyramids are collapsed
/// cubes, with the collapse's Jacobian in the weight function (Gauss-Jacobi).
Rule gauss_rule(Shape shape, int n);

/// The rule with the fewest points that we have for a degree. Where the cell is a product, as a
/// hexahedron is, the degree holds in each factor.
Rule compact_rule(Shape shape, int degree);

/// A rule with an element's shape functions at its points.
struct Quadrature {
  Rule rule;
  Tabulation basis;
};

/// Computed on first use; the reference stays valid.
const Quadrature& quadrature(const Element& element, int n);

}  // namespace fsi_analytic
