// Fields at one instant against the exact solution. docs/error.md defines the norms.
#pragma once

#include "norms/sums.hpp"
#include "run/discrete_fields.hpp"

namespace fsi_analytic {

/// The error of one field at one instant, and the cells on which it was found.
struct FieldError {
  /// Adds the same field on other cells.
  void add(const FieldError& more);

  Sums over_cells;
  Sums at_sites;  ///< Each node has weight 1. For cell data this is the same as over the cells.
  CellSizes sizes;
  double rounding = 0;  ///< The relative precision of the values.
  int degree = 0;       ///< The cells' highest polynomial degree, or 0 for cell data.
  bool is_zero = true;  ///< See QuantityErrors::is_zero.
};

/// Returns the error of each field. Point data is integrated with the cells' shape functions. Cell
/// data is compared at the centroids, and weighted with the cells' sizes. If a node's position is
/// not finite, the sums are empty.
std::vector<FieldError> compare(const Model& model, const DiscreteFields& discrete);

/// The root mean square of the error of a field of point data over each cell.
std::vector<double> error_by_cell(const Model& model, const DiscreteFields& discrete,
                                  const FieldValues& field);

}  // namespace fsi_analytic
