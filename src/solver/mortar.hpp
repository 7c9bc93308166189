// Integrals over the interface, where the fluid's and the solid's facets need not match.
#pragma once

#include <vector>

#include "solver/region_grid.hpp"

namespace fsi_analytic {

/// Part of the integral of the product of two nodes' shape functions.
struct MortarEntry {
  Index multiplier_node;  ///< A node of the fluid
  Region region;
  Index node;
  double integral;
};

/// Cuts the interface into pieces that each lie in one facet of either region, so that the
/// integrands are smooth. Refuses regions that do not cover the same part of the interface.
std::vector<MortarEntry> mortar_integrals(const RegionGrid& fluid, const RegionGrid& solid);

}  // namespace fsi_analytic
