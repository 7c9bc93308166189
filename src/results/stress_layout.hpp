// From a solver's stress to the tensor that is compared.
#pragma once

#include "results/discrete_fields.hpp"

namespace fsi_analytic {

/// For a stress that was gathered from this many components, once the nodes are in their places.
void settle_stress(FieldValues& stress, std::size_t components, const DiscreteFields& discrete,
                   const Model& model);

}  // namespace fsi_analytic
