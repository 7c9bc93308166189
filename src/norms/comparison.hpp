// A result against the exact solution. docs/error.md defines the norms.
#pragma once

#include "norms/sums.hpp"
#include "results/discrete_fields.hpp"

namespace fsi_analytic {

struct Comparison {
  Sums over_cells;
  Sums at_sites;  ///< At the nodes, each with weight 1; for cell data, the same as over the cells
};

/// One for each of the fields. Point data is integrated with the cells' shape functions. Cell data
/// is compared at the centroids, and weighted with the cells' sizes.
std::vector<Comparison> compare(const Model& model, const DiscreteFields& discrete);

/// The root mean square of the error of a field of point data over each cell.
std::vector<double> error_by_cell(const Model& model, const DiscreteFields& discrete,
                                  const FieldValues& field);

}  // namespace fsi_analytic
