// Whether a mesh is of the case's geometry, or of a part of it.
#pragma once

#include <span>

#include "domain/regions.hpp"

namespace fsi_analytic {

/// Refuses a mesh that reaches outside the case's domain, or is a scaled copy of it, giving both
/// extents and the likely fix. `scale` is the one already applied.
Warnings check_extent(const Mesh& mesh, const Outline& outline, double scale);

/// Refuses cells that reach into the other region, and files that mesh the same place twice.
void check_regions(const Mesh& mesh, std::span<const double> distance, const Outline& outline,
                   const Regions& regions);

}  // namespace fsi_analytic
