#pragma once

namespace fsi_analytic {

/// The bytes that this process can still take without swapping, or passing the limit of its control
/// group or of `ulimit -v`. Infinite if the system does not say.
double available_memory();

}  // namespace fsi_analytic
