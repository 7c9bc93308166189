// An element's shape functions: each is 1 at its own node and 0 at the others.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mesh/element/element.hpp"

namespace fsi_analytic {

/// Shape functions at a list of points. Entry [node * points + point], so that loops over the
/// points vectorise.
struct Tabulation {
  std::size_t nodes = 0;
  std::size_t points = 0;
  std::vector<double> values;
  std::array<std::vector<double>, 3> gradients;  ///< By reference coordinate

  [[nodiscard]] double value(std::size_t node, std::size_t point) const {
    return values[node * points + point];
  }
  [[nodiscard]] Vec3 gradient(std::size_t node, std::size_t point) const {
    const std::size_t i = node * points + point;
    return {gradients[0][i], gradients[1][i], gradients[2][i]};
  }
};

Tabulation tabulate(const Element& element, std::span<const Vec3> points);

/// The linear shape functions at an element's nodes, which interpolate between its corners.
const Tabulation& corner_weights(const Element& element);

}  // namespace fsi_analytic
