// The quadrature of errors over cells, four cells at a time.
#pragma once

#include <span>
#include <vector>

#include "norms/sums.hpp"
#include "run/discrete_fields.hpp"

namespace fsi_analytic {

/// Point data on the nodes of a subdomain's elements.
struct NodalField {
  Quantity quantity;
  std::span<const double> values;
  double offset = 0;  ///< About a pressure's mean error, which is kept out of the squares.
  std::span<double> by_cell{};  ///< If given, gets the integral of |e - offset|² over each element.
};

/// The sums for each field over `count` elements from `first`, with these node positions.
/// Under `discrete.against_interpolant` the fields are differences already, and are held against
/// zero.
std::vector<Sums> integrate_cells(const Model& model, const DiscreteFields& discrete,
                                  std::span<const Vec3> points, std::span<const NodalField> fields,
                                  Index first, Index count);

}  // namespace fsi_analytic
