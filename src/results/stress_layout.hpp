// From the stresses that a solver writes to those that are compared.
#pragma once

#include "run/discrete_fields.hpp"

namespace fsi_analytic {

/// Decides which entries the `components` of a gathered stress are, and drops those that the case
/// does not have. The nodes must be in their places.
void settle_stress(FieldValues& stress, std::size_t components, const DiscreteFields& discrete,
                   const Model& model);

/// Many solvers call the whole viscous traction the wall shear stress. On a wall that stretches,
/// that has a normal part, which is taken off here.
void keep_tangential_part(FieldValues& shear, const DiscreteFields& discrete, const Model& model);

}  // namespace fsi_analytic
