#include "commands.hpp"
#include "convergence/comparable.hpp"
#include "error_arguments.hpp"
#include "judge.hpp"
#include "outputs.hpp"
#include "report/study_report.hpp"
#include "solution/parameters.hpp"
#include "support/encoding.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

struct StudyArguments {
  CaseArguments source;
  std::vector<std::string> runs;
  ErrorArguments reading;
  StudyOptions options;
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

ErrorReport stored_run(const std::string& file, const LoadedCase& loaded,
                       const ErrorOptions& options) {
  return concerning(file, [&] {
    ErrorReport report = read_error_report(parse_json(read_bytes(file)));
    const auto canonical = [](const Parameters& parameters) {
      return to_json(Case{parameters, {}, {}});
    };
    if (!report.parameters.is_null() &&
        canonical(parse_case(report.parameters.dump()).parameters) !=
            canonical(loaded.description.parameters)) {
      refuse(
          "it was measured against another case; run fsi-analytic error again, or give that case");
    }
    for (const auto& [wanted, stored] : {std::pair(options.times.from, report.from),
                                         {options.times.to, report.to},
                                         {options.times.time, report.from},
                                         {options.times.time, report.to}}) {
      if (wanted && !same_time(*wanted, stored, report.dt) &&
          !(std::abs(*wanted - stored) <= report.dt / 2) && !std::isnan(stored)) {
        refuse("it was measured from {} to {}; give the other times to fsi-analytic error",
               report.from, report.to);
      }
    }
    const Json wanted = measuring_options(options);
    for (const auto& [option, value] : wanted.items()) {
      if (chooses_window(option)) report.options[option] = value;  // It agrees, by the check above.
      if (!describes_files(option) && report.options.value(option, Json()) != value)
        refuse("it was not measured with this {}; give the option to fsi-analytic error", option);
    }
    report.dt = options.times.dt.value_or(report.dt);
    return report;
  });
}

void run_converge(const StudyArguments& arguments, Context& context) {
  const LoadedCase loaded = arguments.source.load(context);
  std::vector<Path> inputs{arguments.runs.begin(), arguments.runs.end()};
  inputs.emplace_back(arguments.source.file);
  arguments.outputs.check(inputs);
  std::vector<MeasuredRun> runs;
  for (const std::string& run : arguments.runs) {
    ErrorOptions options = arguments.reading.resolved();
    options.times.dt = value_for(runs.size(), arguments.steps, "--dt", arguments.runs.size());
    const auto h = value_for(runs.size(), arguments.sizes, "--h", arguments.runs.size());
    if (lower_case(Path(run).extension().string()) == ".json") {
      runs.push_back({{stored_run(run, loaded, options)}, nullptr});
    } else {
      const auto files = std::filesystem::exists(run) ? std::vector{run} : split(run, ',');
      runs.push_back(measure({files.begin(), files.end()}, run, loaded, options, context));
    }
    std::ranges::move(runs.back().measurement.sources, std::back_inserter(inputs));
    ErrorReport& report = runs.back().measurement.report;
    report.name = run;
    report.h = h.value_or(report.h);
    for (auto& [quantity, errors] : report.errors) {
      if (h) errors.h = errors.h_across = errors.h_along = *h;
    }
    for (const std::string& warning : report.warnings)
      context.warn({fmt::format("{}: {}", run, warning)});
  }
  const Study study = judge(runs, loaded, arguments.options);
  const std::string subject =
      fmt::format("{}: {}.", arguments.source.file, summarise(loaded.description.parameters));
  arguments.outputs.write(context, inputs, [&](const std::string& kind) {
    const std::map<std::string, std::string (*)(const Study&)> plain{
        {"csv", study_csv}, {"junit", study_junit}, {"latex", study_latex}, {"svg", study_svg}};
    if (kind == "json") return json_text(to_json(study));
    if (kind == "html") return study_html(study, subject);
    return plain.at(kind)(study);
  });
  context.print(study_text(study));
  if (study.verdict() == Verdict::failed) context.status = exit_check_failed;
}

}  // namespace

void add_converge(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<StudyArguments>();
  StudyOptions& options = arguments->options;
  Command command(
      app, "converge", "Find the orders of convergence over several runs, and judge them",
      "converge case.json coarse medium fine --expect fluid.velocity=3 --html report.html");
  arguments->source.add_to(command);
  command.arguments("RUN", arguments->runs,
                    "Each a series, several joined by commas, a folder, or a JSON report of error");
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
