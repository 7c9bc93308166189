// Quadrature rules and interpolation on several cells at once, for the inner loop of the norms.
#pragma once

#include <array>
#include <vector>
#include "mesh/mesh.hpp"
#include "support/pack.hpp"

namespace fsi_analytic {

using Pack3 = std::array<Pack, 3>;

/// A function and its derivatives by the reference coordinates.
struct Jet {
  Pack value;
  Pack3 slopes;
};

/// The nodes of the cell in each lane.
using LaneNodes = std::array<const Index*, lanes>;

struct PackedRule {
  struct Point {
    Pack3 place;
    Pack weight;
  };

  /// What interpolate() needs of the cells, from `width` values at each node, less `offset`.
  void gather(std::vector<Pack>& coefficients, const double* values, std::size_t width,
              const LaneNodes& cells, double offset) const;

  /// One component at one point. `ByTaylor` is `by_taylor`.
  template <bool ByTaylor>
  [[nodiscard]] Jet interpolate(std::size_t point, const Pack* coefficients,
                                std::size_t component) const {
    if constexpr (ByTaylor)
      return taylor(points[point].place, coefficients + taylor_terms * component);
    const Pack* const values = coefficients + nodes * component;
    const std::array<double, 4>* const shapes = &basis[point * nodes];
    Pack value;
    Pack3 slopes;
    for (std::size_t node = 0; node < nodes; ++node) {
      value += shapes[node][0] * values[node];
      for (std::size_t k = 0; k < 3; ++k) slopes[k] += shapes[node][k + 1] * values[node];
    }
    return {value, slopes};
  }

  std::size_t nodes;
  int dimension;
  /// A quadratic tetrahedron is evaluated as a polynomial about its first corner, which takes 15
  /// operations where its shape functions take 40.
  bool by_taylor;
  std::vector<Point> points;
  std::vector<std::array<double, 4>> basis;  ///< Values and slopes, at [point * nodes + node]

 private:
  static constexpr std::size_t taylor_terms = 10;

  /// From the value, the gradient, and the Hessian's xx, yy, zz, xy, xz and yz.
  static Jet taylor(const Pack3& x, const Pack* t) {
    const Pack3 slopes{t[1] + t[4] * x[0] + t[7] * x[1] + t[8] * x[2],
                       t[2] + t[7] * x[0] + t[5] * x[1] + t[9] * x[2],
                       t[3] + t[8] * x[0] + t[9] * x[1] + t[6] * x[2]};
    const Pack rise =
        (t[1] + slopes[0]) * x[0] + (t[2] + slopes[1]) * x[1] + (t[3] + slopes[2]) * x[2];
    return {t[0] + 0.5 * rise, slopes};
  }
};

/// Computed on first use; the reference stays valid.
const PackedRule& packed_rule(const Element& element, int degree);

}  // namespace fsi_analytic
