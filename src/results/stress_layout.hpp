// From the stresses that a solver writes to those that are compared.
#pragma once

#include "run/discrete_fields.hpp"
#include "run/tensor_layout.hpp"

namespace fsi_analytic {

/// Returns the usual layout for a stress with this many components, unless another fits the exact
/// stress clearly better. In the parts of this one step, the components are still in their order.
TensorLayout fitting_layout(std::size_t components, std::span<const DiscreteFields> parts,
                            const Model& model);

/// A channel's stress has no entries out of its plane, though a solver in plane strain has one.
void keep_in_plane(std::vector<double>& stresses, const Placement& placement);

/// Many solvers call the whole viscous traction the wall shear stress. On a wall that stretches,
/// that has a normal part, which is taken off here.
void keep_tangential_part(FieldValues& shear, const DiscreteFields& discrete, const Model& model);

}  // namespace fsi_analytic
