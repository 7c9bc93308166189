#include "commands.hpp"
#include "convergence/comparable.hpp"
#include "coupling/coupling_report.hpp"
#include "measuring.hpp"
#include "norms/error_json.hpp"
#include "outputs.hpp"
#include "report/study_report.hpp"
#include "results/file_run.hpp"
#include "solution/parameters.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

struct ConvergeArguments {
  CaseArguments source;
  std::vector<std::string> runs;
  ErrorArguments reading;
  VerdictOptions options;
  std::vector<double> steps;
  std::vector<double> sizes;
  Outputs outputs;
};

/// One value serves all runs.
std::optional<double> value_for(std::size_t run, const std::vector<double>& values,
                                std::string_view option, std::size_t runs) {
  if (values.empty()) return std::nullopt;
  if (values.size() != 1 && values.size() != runs)
    refuse("{} has {} values, and there are {} runs", option, values.size(), runs);
  const double value = values[values.size() == 1 ? 0 : run];
  if (!(value > 0)) refuse("{} has the value {}; it must be positive", option, value);
  return value;
}

/// A run is a stored report, a file or folder, or several files with commas between them. A
/// report of `couple` is also added to `couplings`.
Measurement measure_run(const std::string& run, const LoadedCase& loaded,
                        const ErrorOptions& options, std::vector<CouplingReport>& couplings,
                        Context& context) {
  if (lower_case(Path(run).extension().string()) == ".json") {
    return {concerning(run, [&] {
      const Json json = parse_json(read_bytes(run));
      if (auto coupling = read_coupling_report(json, run)) couplings.push_back(*coupling);
      return as_measured_with(read_error_report(json, run), loaded.description.parameters, options);
    })};
  }
  const auto files = std::filesystem::exists(run) ? std::vector{run} : split(run, ',');
  return measure(std::make_shared<FileRun>(run, std::vector<Path>(files.begin(), files.end()),
                                           loaded, options),
                 context.ranks, context.progress("Measuring " + run));
}

void run_converge(const ConvergeArguments& arguments, Context& context) {
  const LoadedCase loaded = arguments.source.load(context);
  std::vector<Path> inputs{arguments.runs.begin(), arguments.runs.end()};
  inputs.emplace_back(arguments.source.file);
  arguments.outputs.check(inputs);
  VerdictOptions verdict = arguments.options;
  std::vector<Measurement> runs;
  for (const std::string& run : arguments.runs) {
    ErrorOptions options = arguments.reading.resolved();
    options.times.dt = value_for(runs.size(), arguments.steps, "--dt", arguments.runs.size());
    if (const auto h = value_for(runs.size(), arguments.sizes, "--h", arguments.runs.size()))
      verdict.cell_sizes.push_back(*h);
    runs.push_back(measure_run(run, loaded, options, verdict.couplings, context));
    std::ranges::move(runs.back().files, std::back_inserter(inputs));
    for (const std::string& warning : runs.back().report.warnings)
      context.warn({fmt::format("{}: {}", run, warning)});
  }
  const Verification study = judge(loaded, runs, verdict);
  const std::string subject =
      fmt::format("{}: {}.", arguments.source.file, summarise(loaded.description.parameters));
  arguments.outputs.write(context, inputs, [&](const std::string& kind) {
    const std::map<std::string, std::string (*)(const Verification&)> plain{
        {"csv", study_csv}, {"junit", study_junit}, {"latex", study_latex}, {"svg", study_svg}};
    if (kind == "json") return json_text(study_json(study));
    if (kind == "html") return study_html(study, subject);
    return plain.at(kind)(study);
  });
  context.print(study_text(study));
  if (has_objection(study.verdict)) context.status = exit_check_failed;
}

}  // namespace

void add_converge(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<ConvergeArguments>();
  VerdictOptions& options = arguments->options;
  Command command(
      app, "converge", "Find the orders of convergence over several runs, and judge them",
      "converge case.json coarse medium fine --expect fluid.velocity=3 --html report.html");
  arguments->source.add_to(command);
  command.arguments(
      "RUN", arguments->runs,
      "Each a series, several joined by commas, a folder, or a JSON report of error or couple");
  add_verdict_options(command, options);
  command.flag("--strict", options.strict, "Fail on any doubt about the evidence");
  command.choice<Abscissa>("--against", options.against, {"h", "dt"},
                           "The size that orders refer to, where both vary");
  for (const auto& [kind, help] : {std::pair{"html", "one page with plots and tables"},
                                   {"json", "JSON"},
                                   {"csv", "CSV"},
                                   {"junit", "JUnit XML"},
                                   {"latex", "LaTeX tables"},
                                   {"svg", "the plots alone"}}) {
    arguments->outputs.offer(command, context, kind, std::string("Write ") + help);
  }
  const auto numbers = [](std::vector<double>& values) {
    return [&values](const std::string& word) { values.push_back(Command::finite_number(word)); };
  };
  command.list("--h H1,H2,...", numbers(arguments->sizes),
               "Each run's cell size, in place of the one found");
  command.list("--dt DT1,DT2,...", numbers(arguments->steps),
               "Each run's time step; file number n is at t0 + n DT");
  arguments->reading.add_to(command);
  command.action([arguments, &context] { run_converge(*arguments, context); });
}

}  // namespace fsi_analytic
