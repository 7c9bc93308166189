#include <nlohmann/json.hpp>

#include "arguments.hpp"
#include "commands.hpp"
#include "domain/case_mesh.hpp"
#include "inspect/scales.hpp"
#include "mesh/generate/generator.hpp"
#include "outputs.hpp"
#include "solution/parameters.hpp"
#include "solver/solve.hpp"

namespace fsi_analytic {
namespace {

#ifdef FSI_ANALYTIC_WITH_SOLVER
const std::function<decltype(solve)> built_solver = solve;
#else
const std::function<decltype(solve)> built_solver;
#endif

struct SolveArguments {
  CaseArguments source;
  std::vector<std::string> files;
  MeshArguments mesh;
  MeshPlan plan;
  SolveOptions options;
  Outputs outputs;
};

/// Nothing is stabilised, and Newton's method must get from one step to the next.
void require_default_mesh_suits(const Model& model) {
  const Parameters& parameters = model.parameters;
  if (!is_geometrically_nonlinear(parameters) || model.interface_moves() || parameters.manufactured)
    return;
  constexpr double most_strain = 8;
  constexpr double most_reynolds = 2000;
  const CaseScales scales = case_scales(model);
  const bool wall_follows = !parameters.solid.transient || scales.peaks.strain <= most_strain;
  if (wall_follows && scales.reynolds <= most_reynolds) return;
  refuse(
      "{}, which is more than solve can follow on its default mesh. With --set solid.law=linear "
      "the velocity and the displacement are the same; to try this law anyway, give --level",
      scales.reynolds > most_reynolds
          ? fmt::format("the Reynolds number is {:.0f}", scales.reynolds)
          : fmt::format("the wall's strain reaches {:.3g}", scales.peaks.strain));
}

/// The user's files, or else a generated mesh: by default the paper's coarse one, if that suits the
/// case.
Dataset mesh_to_solve_on(const SolveArguments& arguments, const Model& model) {
  MeshPlan plan = arguments.plan;
  const bool sized = plan.is_sized();
  if (!arguments.files.empty()) {
    if (sized || plan.part || plan.cells || plan.order != 0 || plan.refine != 1)
      refuse("give either a mesh file or options that generate a mesh, such as --level");
    return arguments.mesh.read(arguments.files);
  }
  if (arguments.mesh.options.scale != 1) refuse("--scale needs a mesh file");
  if (plan.part == Part::axisymmetric || plan.is_serendipity())
    refuse("solve has no axisymmetric, quad8 or hex20 elements");
  if (plan.order == 1) refuse("--order is 1, but solve's elements are always quadratic");
  if (!sized && !arguments.options.dry_run) require_default_mesh_suits(model);
  if (!sized && model.family->wavenumbers(Region::fluid).along == 0) {
    plan.level = Level::coarse;
  } else if (!sized) {
    plan.part = plan.part.value_or(model.placement.tube ? Part::quarter : Part::half);
  }
  plan.order = 2;
  Mesh mesh = generate(plan.spec(model));
  mesh.name = "the generated mesh";
  place(mesh, model.placement);
  return {.blocks = {std::move(mesh)}};
}

std::string solve_summary(const SolveReport& report, const SolveOptions& options, std::size_t steps,
                          double seconds) {
  std::string size =
      fmt::format("Size     {} unknowns; a factorisation takes {:.2g} GB and {:.2g} operations\n",
                  report.unknowns, report.forecast.bytes / 1e9, report.forecast.operations);
  if (options.dry_run) return size;
  const auto& [factorisations, substitutions] = report.timings;
  return fmt::format(
      "{}Solved   {} in {:.2f} s, with {} ({:.2f} s) and {} ({:.2f} s)\nWrote    {} to {}\n", size,
      counted(steps, "step"), seconds, counted(factorisations.count, "factorisation"),
      factorisations.seconds, counted(substitutions.count, "back-substitution"),
      substitutions.seconds, counted(report.instants_written, "instant"),
      (options.folder / "solution.pvd").string());
}

std::string solve_json(const SolveReport& report, std::size_t steps, double seconds) {
  const auto tally = [](const Tally& of) {
    return nlohmann::ordered_json{{"count", of.count}, {"seconds", of.seconds}};
  };
  const nlohmann::ordered_json json{
      {"unknowns", report.unknowns},
      {"steps", steps},
      {"seconds", seconds},
      {"forecast", {{"bytes", report.forecast.bytes}, {"operations", report.forecast.operations}}},
      {"factorisations", tally(report.timings.factorisations)},
      {"substitutions", tally(report.timings.substitutions)}};
  return json.dump(2) + "\n";
}

void run_solve(const SolveArguments& arguments, Context& context) {
  if (!built_solver) {
    throw std::runtime_error(
        "solve was not built; install sequential MUMPS (libmumps-seq-dev), and configure again "
        "with -DFSI_ANALYTIC_SOLVER=ON");
  }
  const Stopwatch watch;
  if (context.ranks.size() > 1) refuse("solve is one process; run it without mpirun");
  const LoadedCase loaded = arguments.source.load(context);
  const Dataset dataset = mesh_to_solve_on(arguments, loaded.model());
  const Domain domain = make_domain(dataset.blocks[0], loaded.model(), arguments.mesh.options);
  context.warn(domain.warnings);
  SolveOptions options = arguments.options;
  options.inputs = dataset.sources;
  options.inputs.emplace_back(arguments.source.file);
  arguments.outputs.check(options.inputs);

  const SolveReport report = built_solver(loaded.description, loaded.model(), domain, options,
                                          context.ranks, context.progress("Solving"));
  const std::size_t steps = loaded.description.times.size() - 1;
  const double seconds = watch.seconds();
  arguments.outputs.write(context, options.inputs, [&](const std::string& /*kind*/) {
    return solve_json(report, steps, seconds);
  });
  context.inform(fmt::format("Case     {}\n{}{}", summarise(loaded.description.parameters),
                             describe(domain), solve_summary(report, options, steps, seconds)));
}

}  // namespace

void add_solve(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<SolveArguments>();
  SolveOptions& options = arguments->options;
  Command command(app, "solve", "Solve the case with the paper's finite-element method",
                  "solve case.json --level medium --set time.steps=128 -o run");
  arguments->source.add_to(command);
  command.arguments(
      "MESH", arguments->files,
      "Meshes of both regions (default: --level coarse): " + describe_formats({Content::cells}),
      false);
  command.path("-o,--output DIR", options.folder, "Where to write (default: solution)");
  command.choice<Scheme>("--scheme", options.scheme, {"euler", "bdf2"},
                         "In time: backward Euler (default), as in the paper, or BDF2");
  command.flag("--last-cycle", options.last_cycle, "Write only the last period");
  command.flag("--dry-run", options.dry_run, "Only say how large the problem is");
  command.number("--tolerance TOL", options.tolerance,
                 "Newton's last correction, relative to the solution (default: 1e-8)");
  command.number("--memory GB", options.gigabytes,
                 "The most that a factorisation may take (default: what is available)");
  arguments->outputs.offer(command, context, "json", "Also write the size and the cost as JSON");
  add_mesh_plan_options(command, arguments->plan);
  arguments->mesh.add_to(command);
  add_encoding_option(command, options.encoding);
  add_threads_option(command);
  add_quiet_option(command, context);
  command.action([arguments, &context] { run_solve(*arguments, context); });
}

}  // namespace fsi_analytic
