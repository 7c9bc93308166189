// Each of these adds one command to the program.
#pragma once

#include "command.hpp"

namespace fsi_analytic {

void add_init(CLI::App& app, Context& context);
void add_info(CLI::App& app, Context& context);
void add_verify(CLI::App& app, Context& context);
void add_plot(CLI::App& app, Context& context);
void add_self_description(CLI::App& app, Context& context);
void add_export(CLI::App& app, Context& context);
void add_mesh(CLI::App& app, Context& context);
void add_eval(CLI::App& app, Context& context);
void add_sample(CLI::App& app, Context& context);
void add_error(CLI::App& app, Context& context);
void add_converge(CLI::App& app, Context& context);
void add_diagnose(CLI::App& app, Context& context);
void add_study(CLI::App& app, Context& context);
void add_couple(CLI::App& app, Context& context);
void add_solve(CLI::App& app, Context& context);

}  // namespace fsi_analytic
