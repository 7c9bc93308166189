// A result against the exact solution. docs/error.md defines the norms.
#pragma once

#include "norms/sums.hpp"
#include "results/discrete_fields.hpp"

namespace fsi_analytic {

/// The sums for each of the fields. Point data is integrated with the cells' shape
/// functions. Cell data is compared at the centroids, and weighted with the cells' sizes.
std::vector<Sums> compare(const Model& model, const DiscreteFields& discrete);

/// The root mean square of the error of a field of point data over each cell.
std::vector<double> error_by_cell(const Model& model, const DiscreteFields& discrete,
                                  const FieldValues& field);

}  // namespace fsi_analytic
