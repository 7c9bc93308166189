#include <CLI/CLI.hpp>
#include <csignal>
#include <filesystem>
#include <set>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "commands.hpp"
#include "reports.hpp"

namespace fsi_analytic {
namespace {

/// CLI11 only says that something was not expected.
std::string explain(const CLI::App& app, const CLI::ParseError& error) {
  const CLI::App* command = &app;
  std::string path = app.get_name();
  while (!command->get_subcommands().empty()) {
    command = command->get_subcommands().front();
    path += " " + command->get_name();
  }
  const std::vector<std::string> extras = app.remaining(true);
  if (extras.empty()) return fmt::format("{}; see {} --help", error.what(), path);
  std::vector<std::string> known;
  const bool is_option = extras[0].starts_with('-');
  for (const CLI::Option* option : command->get_options()) {
    if (is_option && option->nonpositional()) known.push_back(option->get_name());
  }
  for (const CLI::App* child : command->get_subcommands({})) known.push_back(child->get_name());
  if (known.empty())
    return fmt::format("{} is one argument too many; see {} --help", quote(extras[0]), path);
  return fmt::format("{} has no {} {}; {}", path, is_option ? "option" : "command",
                     quote(extras[0]), suggestion(extras[0], known));
}

/// Under mpirun, the commands that read or write many files share them out. Any other runs on its
/// own in each process.
void join_ranks(const std::vector<std::string>& arguments, Context& context) {
  const std::set<std::string> parallel{"eval", "export", "error", "converge", "diagnose", "solve"};
  if (arguments.empty() || !parallel.contains(arguments[0])) return;
  context.ranks.connect();
  if (context.ranks.size() == 1) return;
  const std::vector<std::string> all = context.ranks.exchange(
      fmt::format("{} in {}", join(arguments, " "), std::filesystem::current_path().string()));
  const auto other =
      std::ranges::find_if(all, [&](const std::string& each) { return each != all[0]; });
  if (other != all.end()) {
    refuse(
        "the ranks have different arguments or folders: rank 0 runs {}, and rank {} runs {}. "
        "They share one job; to run several, set FSI_ANALYTIC_NO_MPI=1",
        all[0], other - all.begin(), *other);
  }
}

/// Reads the command line, which runs the command. `before_command` is called once the line has
/// been read, also if it has a mistake.
void parse(CLI::App& app, int argc, char** argv, const std::function<void()>& before_command) {
  bool is_read = false;
  app.parse_complete_callback([&] {
    is_read = true;
    before_command();
  });
  try {
    app.parse(argc, argv);
  } catch (...) {
    if (!is_read) before_command();
    throw;
  }
}

void remove_reports_of(const CLI::App& command) {
  const auto values_of = [&](const std::string& name) {
    const CLI::Option* option = command.get_option_no_throw(name);
    return option == nullptr ? CLI::results_t() : option->results();
  };
  if (values_of("--help").empty()) remove_earlier_reports(command.get_name(), values_of);
}

void run(int argc, char** argv, Context& context) {
  CLI::App app("Exact solutions for verifying fluid-structure interaction solvers", "fsi-analytic");
  app.set_version_flag("--version", "fsi-analytic " FSI_ANALYTIC_VERSION);
  app.require_subcommand(1);
  app.get_formatter()->column_width(32);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const auto add : {add_init, add_info, add_verify, add_plot, add_mesh, add_eval, add_sample,
                         add_export, add_error, add_converge, add_diagnose, add_study, add_couple,
                         add_solve, add_self_description})
    add(app, context);
  app.footer(
      "Exit status: 0 done, 1 a check failed, 2 bad input or usage, 3 anything else.\n\nExample:\n"
      "  fsi-analytic init channel-manufactured -o case.json\n  fsi-analytic mesh case.json -o "
      "mesh.vtu\n  "
      "fsi-analytic eval case.json mesh.vtu -o output");
  try {
    parse(app, argc, argv, [&] {
      for (const CLI::App* command : app.get_subcommands()) remove_reports_of(*command);
      join_ranks({argv + std::min(argc, 1), argv + argc}, context);
    });
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    context.print(std::string(trim(text.str())) + "\n");
  } catch (const CLI::ParseError& error) {
    if (argc == 1) refuse("no command was given\n\n{}", trim(app.help()));
    throw InputError(explain(app, error));
  }
}

}  // namespace
}  // namespace fsi_analytic

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // So that a file size limit is reported like a full disk.
#ifdef __GLIBC__
  // Each step needs the same large arrays again, and fresh pages cost more than filling them.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
#endif
  fsi_analytic::Context context;
  const auto failure = context.attempt([&] { fsi_analytic::run(argc, argv, context); });
  if (failure) context.complain(failure->what());
  return failure ? failure->status : context.status;
}
