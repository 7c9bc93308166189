// Any mesh of the fluid, as OpenFOAM's polyMesh with the motion that the case gives it.
#pragma once

#include "export/openfoam/fields.hpp"

namespace fsi_analytic {

/// The patches are inlet, outlet and interface, one for each plane of symmetry, and `sides` for a
/// channel that is one cell thick. The source must outlive the domain.
FoamDomain make_foam_domain(const ExportSource& source);

/// Adds constant/polyMesh, with the points where they are at `start`.
void plan_poly_mesh(Export& plan, const std::shared_ptr<const FoamDomain>& domain, double start);

}  // namespace fsi_analytic
