#include "study/study.hpp"

#include "commands.hpp"
#include "coupling/configuration.hpp"
#include "measuring.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

struct StudyArguments : StudyOptions {
  std::vector<std::string> cases;
  CaseArguments changes;
  ErrorArguments how_to_read;
  Path precice;
  bool prepare = false;
};

void run_study_command(StudyArguments& arguments, Context& context) {
  arguments.reading = arguments.how_to_read.resolved();
  LevelRecipe& recipe = arguments.recipe;
  std::erase(recipe.commands, "");
  std::erase(recipe.result_patterns, "");
  if (!arguments.precice.empty()) {
    concerning(arguments.precice.string(), [&] {
      recipe.precice = read_bytes(arguments.precice);
      parse_configuration(recipe.precice);
    });
  }
  std::vector<NamedCase> cases;
  cases.reserve(arguments.cases.size());
  for (const std::string& file : arguments.cases)
    cases.emplace_back(file, CaseArguments{file, arguments.changes.overrides}.load(context));
  if (arguments.prepare) return prepare_study(cases, arguments, context);

  const std::vector<CaseOutcome> outcomes = run_study(cases, arguments, context);
  context.print(suite_text(outcomes));
  context.note(fmt::format("the report is {}", (arguments.folder / "report.html").string()));
  for (const CaseOutcome& outcome : outcomes) {
    int status = outcome.passed() ? exit_done : exit_check_failed;
    if (outcome.exception)
      status = context.attempt([&] { std::rethrow_exception(outcome.exception); })->status;
    context.status = std::max(context.status, status);
  }
}

}  // namespace

void add_study(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<StudyArguments>();
  LevelRecipe& recipe = arguments->recipe;
  LevelOptions& levels = arguments->levels;
  Command command(app, "study",
                  "Run a solver on finer and finer meshes, judge it, and name its fault",
                  "study case.json --run './solver {mesh} --dt {dt} -o {out}' --order 2 "
                  "--space-order 3 --time-order 2");
  command.arguments("CASE", arguments->cases, "The case files");
  command.repeated("--run COMMAND", recipe.commands,
                   "Run in each level's folder, with {case}, {mesh}, {out}, {dt}, {steps}, {end}, "
                   "{refine}, {level}, {here}, {fluid_mesh}, {solid_mesh} and {precice}; several "
                   "run side by side");
  command.path("-o,--output DIR", arguments->folder,
               "For the levels and the reports (default: study)");
  command.number("--space-order P", levels.space_order,
                 "The solver's order in space (default: --order + 1)");
  command.number("--time-order Q", levels.time_order,
                 "Its order in time (default: 1); the step shrinks as h^(P/Q)");
  command.option(
      "--levels N",
      [&levels](const std::string& word) { levels.count = Command::whole_number(word, 10); },
      "How many runs (default: 3, or 4 with --vary time)");
  command.choice<Vary>("--vary", levels.vary, {"space", "time", "both"},
                       "What is refined (default: both)");
  command.repeated(
      "--result PATTERN", recipe.result_patterns,
      "Where the results are, from a level's folder (default: {out}); may be repeated");
  command.path("--precice CONFIG", arguments->precice,
               "Give each level a copy with its own time windows, as {precice}");
  command.flag("--matching", recipe.matching,
               "Let {fluid_mesh} and {solid_mesh} share their nodes on the interface");
  command.number("--timeout SECONDS", arguments->timeout, "Fail a level that takes longer");
  command.count("--jobs N", arguments->jobs, 1000, "Run this many levels side by side");
  command.flag("--resume", arguments->resume, "Reuse the levels that an earlier call has finished");
  command.flag("--rerun", arguments->rerun,
               "Run all levels again (default), even those that were prepared and have run");
  command.flag("--prepare", arguments->prepare,
               "Only write the levels' folders; a later call judges them");
  add_verdict_options(command, arguments->verdict);
  arguments->changes.add_set_option(command);
  add_mesh_plan_options(command, recipe.mesh.plan);
  add_region_option(command, recipe.mesh.region, "Mesh and judge one region only");
  command.flag("--no-boundaries", recipe.mesh.no_boundaries,
               "Leave the boundaries' faces out of the mesh");
  add_encoding_option(command, recipe.mesh.encoding);
  command.text("--mesh-format EXTENSION", recipe.mesh_format,
               "That of a " + written_extensions() + " file, without the dot (default: vtu)");
  command.option(
      "--export " + join(level_export_formats(), "|"),
      [&recipe](const std::string& word) {
        recipe.export_format =
            level_export_formats()[choose("format", word, level_export_formats())];
      },
      "Give each level this data, in a folder of that name");
  arguments->how_to_read.add_to(command);
  add_quiet_option(command, context);
  command.action([arguments, &context] { run_study_command(*arguments, context); });
}

}  // namespace fsi_analytic
