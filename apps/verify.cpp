#include "arguments.hpp"
#include "case/json.hpp"
#include "commands.hpp"
#include "inspect/residuals.hpp"
#include "outputs.hpp"
#include "report/table.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

struct VerifyArguments {
  std::vector<std::string> files;
  CaseArguments changes;
  Outputs outputs;
};

struct Findings {
  std::size_t passed_cases = 0;
  std::size_t equations = 0;
  std::size_t unresolved = 0;
};

std::string outcome_of(const Residual& residual) {
  if (!residual.passed()) return "FAILED";
  return residual.is_resolved() ? "ok" : "unresolved";
}

std::string verdict_of(const Findings& findings, std::size_t cases) {
  if (findings.passed_cases < cases)
    return fmt::format("FAILED: an equation does not hold in {} of {}",
                       cases - findings.passed_cases, counted(cases, "case"));
  if (findings.unresolved > 0)
    return fmt::format(
        "INCONCLUSIVE: {} of the {} equations could not be checked, and none was found wrong",
        findings.unresolved, findings.equations);
  return fmt::format("PASSED: the equations hold in {} of {}", cases, counted(cases, "case"));
}

void verify_case(const std::string& file, const Solution& solution, const Context& context,
                 Json& json, Findings& findings) {
  const std::vector<Residual> found = residuals(solution.model(), public_fields(solution));
  const bool passed = std::ranges::all_of(found, &Residual::passed);
  Table table{{"equation", "residual", "tolerance", ""}, {}, "lrrl"};
  json = {{"case", file}, {"passed", passed}};
  for (const Residual& residual : found) {
    table.rows.push_back({residual.equation, fmt::format("{:.1e}", residual.value),
                          fmt::format("{:.1e}", residual.tolerance), outcome_of(residual)});
    ++findings.equations;
    if (!residual.is_resolved()) {
      ++findings.unresolved;
      context.warn({fmt::format(
          "{}: numerical differences cannot check \"{}\" to better than {:.0e} in this case", file,
          residual.equation, residual.tolerance)});
    }
    json["equations"][residual.equation] = {{"residual", residual.value},
                                            {"tolerance", residual.tolerance},
                                            {"passed", residual.passed()},
                                            {"resolved", residual.is_resolved()}};
  }
  context.print(fmt::format("{}: {}\n{}\n", file, summarise(solution.parameters()), table.text()));
  if (passed) ++findings.passed_cases;
}

void run_verify(const VerifyArguments& arguments, Context& context) {
  const std::vector<Path> inputs(arguments.files.begin(), arguments.files.end());
  arguments.outputs.check(inputs);
  std::vector<Solution> solutions;
  solutions.reserve(inputs.size());
  for (const std::string& file : arguments.files)
    solutions.push_back(CaseArguments{file, arguments.changes.overrides}.load(context).solution);
  Json cases = Json::array();
  Findings findings;
  for (std::size_t i = 0; i < solutions.size(); ++i)
    verify_case(arguments.files[i], solutions[i], context, cases.emplace_back(), findings);
  const bool all = findings.passed_cases == solutions.size();
  arguments.outputs.write(context, inputs, [&](const std::string& /*kind*/) {
    return json_text({{"format_version", 1},
                      {"passed", all},
                      {"unresolved", findings.unresolved},
                      {"cases", cases}});
  });
  context.print(verdict_of(findings, solutions.size()) + "\n");
  if (!all) context.status = exit_check_failed;
}

}  // namespace

void add_verify(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<VerifyArguments>();
  Command command(app, "verify",
                  "Check our solutions against the equations, by numerical differentiation",
                  "verify case.json");
  command.arguments("CASE", arguments->files, "The case files");
  arguments->changes.add_set_option(command);
  arguments->outputs.offer(command, context, "json", "Write the residuals as JSON");
  command.action([arguments, &context] { run_verify(*arguments, context); });
}

}  // namespace fsi_analytic
