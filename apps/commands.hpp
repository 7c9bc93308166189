// Each of these adds one command to the program.
#pragma once

#include "command.hpp"

namespace fsi_analytic {

void add_mesh(CLI::App& app, Context& context);
void add_eval(CLI::App& app, Context& context);
void add_sample(CLI::App& app, Context& context);
void add_solve(CLI::App& app, Context& context);

}  // namespace fsi_analytic
