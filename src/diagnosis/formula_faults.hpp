// Each named constant of a formula is a factor. The stress may depend on it nonlinearly, so its
// change per unit of the factor is integrated at several factors, and interpolated between them.
#pragma once

#include "diagnosis/noise.hpp"

namespace fsi_analytic {

/// Leaves one column for each constant: that which is exact at the factor that fits best.
void linearise_constants(ResidualTable& table, const Noise& noise);

}  // namespace fsi_analytic
