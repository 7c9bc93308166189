// A norm means something only if the cells cover their part of the domain once, and the same part
// at every step. These functions check that.
#pragma once

#include "run/run_mesh.hpp"

namespace fsi_analytic {

Box bounds_of(const std::vector<Mesh>& blocks);

/// Refuses a later step whose blocks do not reach as far as those of the `first`.
void require_same_part(const RunMesh& first, const std::vector<Mesh>& blocks, const Model& model);

/// The volume, area or length of the whole of a support, undeformed and per unit depth. With
/// `in_meridian`, it is that of the half plane which an axisymmetric mesh covers.
double whole_size(Support support, const Parameters& parameters, bool in_meridian = false);

/// Refuses cells whose total size is more than the support can hold without overlap.
void require_within_domain(double size, Support support, const Parameters& parameters);

/// Whether `part` lies mostly within the others, as a block does that holds other fields on the
/// same cells.
bool is_covered_by(const Mesh& part, std::span<const Mesh* const> others);

/// Whether two meshes could be of the same part of the domain. Flat facets on a coarse tube lose up
/// to a fifth of its volume.
inline bool same_volume(double a, double b) { return !(std::abs(a - b) > 0.2 * std::max(a, b)); }

}  // namespace fsi_analytic
