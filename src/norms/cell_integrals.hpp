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
  double peak_at_nodes = 0;     ///< The largest |e - offset| there.
};

/// The errors to integrate, at these positions of the nodes. Under `discrete.against_interpolant`
/// the fields are differences already, and are held against zero.
struct Integrand {
  const Model& model;
  const DiscreteFields& discrete;
  std::span<const Vec3> points;
  std::vector<NodalField> fields;
};

/// Returns the sums for each field over some elements of one kind, by a rule of this degree.
std::vector<Sums> integrate_cells(const Integrand& integrand, std::span<const Index> cells,
                                  int degree);

}  // namespace fsi_analytic
