#include "commands.hpp"
#include "diagnosis/reach.hpp"
#include "measuring.hpp"
#include "outputs.hpp"
#include "report/diagnosis_report.hpp"
#include "report/error_text.hpp"

namespace fsi_analytic {
namespace {

void run_diagnose(const OneRunArguments& arguments, Context& context) {
  const Measurement measurement = arguments.measure(context);
  const Run& run = *measurement.run;
  const ErrorReport& report = measurement.report;
  const Diagnosis diagnosis = diagnose(measurement);
  const std::vector<std::string> untested =
      terms_other_than(diagnosis.covered, run.model().parameters);

  context.warn(report.warnings);
  context.print(fmt::format("{}\n{}\n{}\n{}\n", describe_sources(run), error_text(report),
                            measured_equations_text(diagnosis),
                            join(diagnosis_lines(diagnosis), "\n")));
  if (!diagnosis.finds_fault() && !diagnosis.covered.empty() && !untested.empty())
    context.print(fmt::format("This run cannot show {}.\n",
                              describe_untested(untested, run.model().parameters)));
  arguments.outputs.write(context, measurement.paths(), [&](const std::string& /*kind*/) {
    Json json{{"format_version", 1}};
    json.update(to_json(diagnosis));
    json.update(measured_equations_json(diagnosis));
    json.update({{"untested", untested}, {"hints", report.hints}, {"failures", report.failures}});
    return json_text(json);
  });
  if (diagnosis.finds_fault() || diagnosis.is_withheld || !report.failures.empty())
    context.status = exit_check_failed;
}

}  // namespace

void add_diagnose(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<OneRunArguments>();
  Command command(app, "diagnose", "Name a solver's fault from the results of one run",
                  "diagnose case.json run/solution.pvd");
  arguments->source.add_to(command);
  command.arguments("RESULT", arguments->results, "As for error");
  arguments->outputs.offer(command, context, "json", "Write the findings as JSON");
  command.number("--dt DT", arguments->reading.options.times.dt,
                 "The solver's step, if the files hold only some");
  arguments->reading.add_to(command);
  command.action([arguments, &context] { run_diagnose(*arguments, context); });
}

}  // namespace fsi_analytic
