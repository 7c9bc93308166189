// An observation against the exact solution. docs/error.md defines the norms.
#pragma once

#include "measure/observation.hpp"
#include "measure/sums.hpp"

namespace fsi_analytic {

/// The sums for each of the observation's fields. Point data is integrated with the cells' shape
/// functions. Cell data is compared at the centroids, and weighted with the cells' sizes.
std::vector<Sums> compare(const Model& model, const Observation& observation);

/// The root mean square of the error of a field of point data over each cell.
std::vector<double> error_by_cell(const Model& model, const Observation& observation,
                                  const FieldValues& field);

/// Where a field's values stand: the nodes, or the centroids.
std::vector<Vec3> sites_of(const Observation& observation, const FieldValues& field);

}  // namespace fsi_analytic
