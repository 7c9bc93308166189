// A norm means something only if the cells cover their part of the domain once, and the same part
// at every step. These functions check that.
#pragma once

#include "results/result_mesh.hpp"

namespace fsi_analytic {

Box bounds_of(const std::vector<Mesh>& blocks);

/// That a later step's blocks reach as far as those of the `first`.
void require_same_part(const ResultMesh& first, const std::vector<Mesh>& blocks,
                       const Model& model);

/// That cells of this total size could lie in the support without overlap.
void require_within_domain(double size, Support support, const Parameters& parameters);

/// Whether `part` lies mostly within the others, as a block does that holds other fields on the
/// same cells.
bool is_covered_by(const Mesh& part, std::span<const Mesh* const> others);

/// Whether two meshes of one part of the domain could differ this much in volume, through facets.
inline bool same_volume(double a, double b) { return !(std::abs(a - b) > 0.2 * std::max(a, b)); }

}  // namespace fsi_analytic
