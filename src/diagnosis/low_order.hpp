// The order at which each equation's residual shrinks, and what a low one means.
#pragma once

#include "diagnosis/noise.hpp"

namespace fsi_analytic {

/// The finest run comes first.
std::vector<EquationResidual> residuals_of(const std::vector<RunResiduals>& runs);

/// For a study that has missed its order, returns whether one of these equations holds only to a
/// lower one in time, in space, or through the mapping on the interface.
std::optional<Finding> find_low_order(const std::vector<RunResiduals>& runs,
                                      const Refinement& study, std::vector<Equation> equations,
                                      bool interface_nodes_differ);

}  // namespace fsi_analytic
