// The parts of a mesh's outside that the case has no place for.
#pragma once

#include <vector>

#include "domain/boundaries.hpp"

namespace fsi_analytic {

/// The outer sides of a region's mesh that lie in none of its boundaries, and on no plane of
/// symmetry. Sides that meet others at hanging nodes are not outer.
std::vector<Side> stray_sides(const Mesh& mesh, const std::vector<Boundary>& boundaries,
                              const Outline& outline);

}  // namespace fsi_analytic
