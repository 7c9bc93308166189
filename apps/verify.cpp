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

bool verify_case(const std::string& file, const Solution& solution, const Context& context,
                 Json& json) {
  const std::vector<Residual> found = residuals(solution.model(), public_fields(solution));
  const bool passed = std::ranges::all_of(found, &Residual::passed);
  Table table{{"equation", "residual", "tolerance", ""}, {}, "lrrl"};
  json = {{"case", file}, {"passed", passed}};
  for (const Residual& residual : found) {
    table.rows.push_back({residual.equation, fmt::format("{:.1e}", residual.value),
                          fmt::format("{:.1e}", residual.tolerance),
                          !residual.passed()       ? "FAILED"
                          : residual.is_resolved() ? "ok"
                                                   : "unresolved"});
    if (!residual.is_resolved()) {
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
  return passed;
}

void run_verify(const VerifyArguments& arguments, Context& context) {
  const std::vector<Path> inputs(arguments.files.begin(), arguments.files.end());
  arguments.outputs.check(inputs);
  std::vector<Solution> solutions;
  solutions.reserve(inputs.size());
  for (const std::string& file : arguments.files)
    solutions.push_back(CaseArguments{file, arguments.changes.overrides}.load(context).solution);
  Json cases = Json::array();
  std::size_t passed = 0;
  for (std::size_t i = 0; i < solutions.size(); ++i)
    passed += verify_case(arguments.files[i], solutions[i], context, cases.emplace_back()) ? 1 : 0;
  const bool all = passed == solutions.size();
  arguments.outputs.write(context, inputs, [&](const std::string& /*kind*/) {
    return json_text({{"format_version", 1}, {"passed", all}, {"cases", cases}});
  });
  context.print(fmt::format("{}: the equations hold in {} of {}\n", all ? "PASSED" : "FAILED",
                            passed, counted(solutions.size(), "case")));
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
  arguments->outputs.offer(command, "json", "Write the residuals as JSON");
  command.action([arguments, &context] { run_verify(*arguments, context); });
}

}  // namespace fsi_analytic
