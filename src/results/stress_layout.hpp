// From a solver's stress to the tensor that is compared.
#pragma once

#include "run/discrete_fields.hpp"

namespace fsi_analytic {

/// Decides which entries the `components` of a gathered stress are, and drops those that the case
/// does not have. The nodes must be in their places.
void settle_stress(FieldValues& stress, std::size_t components, const DiscreteFields& discrete,
                   const Model& model);

}  // namespace fsi_analytic
