// Kratos writes the whole model, and then each of its parts again as a grid on the same points.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// Turns each block that only repeats some cells of another, on the same points and with the same
/// values at them, into a group of that other. Its fields that the other lacks become an overlay.
void fold_repeated_cells(Dataset& dataset);

}  // namespace fsi_analytic
