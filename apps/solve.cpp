#include "commands.hpp"

namespace fsi_analytic {

void add_solve(CLI::App& /*app*/, Context& /*context*/) {}

}  // namespace fsi_analytic
