// What may explain a study's orders. A cause is named only where the runs give evidence of it.
#pragma once

#include "convergence/study.hpp"

namespace fsi_analytic {

void add_notes(Study& study);

}  // namespace fsi_analytic
