#include "commands.hpp"
#include "measuring.hpp"
#include "norms/error_json.hpp"
#include "outputs.hpp"
#include "report/error_fields.hpp"
#include "report/error_text.hpp"

namespace fsi_analytic {
namespace {

struct RunArguments : OneRunArguments {
  Path fields_folder;
  bool steps = false;
};

void run_error(const RunArguments& arguments, Context& context) {
  const Measurement measurement = arguments.measure(context);
  const Run& run = *measurement.run;
  const ErrorReport& report = measurement.report;
  std::string text = describe_sources(run) + "\n" +
                     (arguments.steps ? steps_text(report) + "\n" : "") + error_text(report);
  if (!arguments.fields_folder.empty()) {
    text += fmt::format("Open {} in ParaView\n",
                        write_error_fields(measurement, arguments.fields_folder, context.ranks,
                                           context.progress("Writing"))
                            .string());
  }
  context.warn(report.warnings);
  context.print(text);
  if (!arguments.outputs.empty())
    arguments.outputs.write(context, measurement.paths(), [&](const std::string& /*kind*/) {
      return json_text(to_json(report));
    });
  for (const std::string& failure : report.failures) context.complain(failure);
  if (!report.failures.empty()) context.status = exit_check_failed;
}

}  // namespace

void add_error(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<RunArguments>();
  Command command(app, "error", "Measure the error of one run of a solver",
                  "error case.json run/solution.pvd --from 9.216 --json run.json");
  arguments->source.add_to(command);
  command.arguments("RESULT", arguments->results,
                    "Files, numbered files, or a folder of them: " +
                        describe_formats({Content::file_list, Content::cells}));
  arguments->outputs.offer(command, context, "json", "Write the norms, with each step's, as JSON");
  command.path("--write-fields DIR", arguments->fields_folder, "Write the error as a VTU series");
  command.flag("--steps", arguments->steps, "Print each step's error too");
  command.number("--dt DT", arguments->reading.options.times.dt,
                 "The solver's step; file number n is at t0 + n DT");
  arguments->reading.add_to(command);
  command.action([arguments, &context] { run_error(*arguments, context); });
}

}  // namespace fsi_analytic
