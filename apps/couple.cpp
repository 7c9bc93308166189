#include "arguments.hpp"
#include "commands.hpp"
#include "coupling/briefing.hpp"
#include "coupling/coupling_report.hpp"
#include "domain/case_mesh.hpp"
#include "output/atomic_file.hpp"
#include "outputs.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

struct CoupleArguments {
  CaseArguments source;
  std::string configuration;
  RoleChoices role;
  PlayOptions playing;
  std::vector<std::string> mesh_files;
  MeshArguments mesh;
  MeshPlan plan;
  std::optional<double> depth;
  Path repeating_copy;
  bool dry_run = false;
  Outputs outputs;
};

Domain domain_of(const CoupleArguments& arguments, const Model& model, Region region) {
  const MeshPlan& plan = arguments.plan;
  if (arguments.mesh_files.empty()) {
    const MeshSpec spec = plan.spec(model);
    spec.validate();
    return make_domain(case_mesh(model, spec, region, false), model);
  }
  if (plan.is_sized() || plan.part || plan.cells || plan.order != 0 || plan.refine != 1)
    refuse("--mesh gives the vertices, so leave out the options that describe another mesh");
  return make_domain(arguments.mesh.read(arguments.mesh_files).blocks[0], model,
                     arguments.mesh.options);
}

void require_place_for_copy(const Path& copy, const Role& role) {
  if (!role.scheme.is_implicit())
    refuse("--checkpoints needs an implicit scheme; in {} no window is repeated", role.scheme.kind);
  constexpr std::size_t head_size = 4096;
  if (exists(copy) &&
      !(is_plain_file(copy) && contains(read_bytes(copy, head_size), mark_of_repeated_windows)))
    refuse("--checkpoints {} would replace a file that couple has not written; give a new name",
           copy.string());
}

void run_couple(CoupleArguments& arguments, Context& context) {
  if (context.ranks.size() > 1) refuse("couple is one process; run it without mpirun");
  if (arguments.role.participant.empty()) refuse("say which participant to play, with --play NAME");
  if (!(arguments.playing.timeout > 0))
    refuse("--timeout is {}; it must be positive", arguments.playing.timeout);
  const LoadedCase loaded = arguments.source.load(context);
  const std::vector<double>& times = loaded.description.times;
  const Path& copy = arguments.repeating_copy;
  std::string bytes;
  const Role role = concerning(arguments.configuration, [&] {
    bytes = read_bytes(arguments.configuration);
    if (!copy.empty()) bytes = with_repeated_windows(bytes);
    return Role(parse_configuration(bytes), arguments.role);
  });
  if (!copy.empty()) require_place_for_copy(copy, role);
  if (!role.scheme.window && role.goes_first() && times.size() < 2)
    refuse("{} sets the time windows, so the case needs more than one instant", role.name);
  const Domain domain = domain_of(arguments, loaded.model(), role.region);
  const InterfaceMesh mesh(domain, role.region, loaded.model(), role.dimensions, arguments.depth);
  const ExactInterface exact{loaded.model(), mesh};
  std::vector<Path> inputs{arguments.mesh_files.begin(), arguments.mesh_files.end()};
  inputs.insert(inputs.end(), {arguments.source.file, arguments.configuration});
  if (!copy.empty()) inputs.push_back(copy);
  arguments.outputs.check(inputs);

  Warnings warnings = domain.warnings;
  add_to(warnings, find_inconsistencies(role, exact, times));
  context.print(describe_role(role, exact, times.front()));
  context.warn(warnings);
  if (!copy.empty()) {
    write_file(copy, bytes, {});
    context.print(fmt::format("Wrote {}; start {} with that file\n", copy.string(), role.partner));
  }
  if (arguments.dry_run) return;

  arguments.playing.configuration = copy.empty() ? Path(arguments.configuration) : copy;
  context.note(fmt::format("waiting up to {} s for {}", arguments.playing.timeout, role.partner));
  const Transcript transcript =
      play(role, exact, times, arguments.playing, context.progress("Coupling"));
  Assessment assessment = assess({role, exact, transcript});
  context.warn(assessment.errors.warnings);
  add_to(assessment.errors.warnings, warnings);
  context.print("\n" + assessment_text(assessment));
  arguments.outputs.write(context, inputs, [&](const std::string& /*kind*/) {
    return json_text(to_json(assessment, role));
  });
  for (const std::string& failure : assessment.errors.failures) context.complain(failure);
  if (!assessment.errors.failures.empty()) context.status = exit_check_failed;
}

}  // namespace

void add_couple(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<CoupleArguments>();
  RoleChoices& role = arguments->role;
  Command command(app, "couple", "Play the exact wall or fluid in a preCICE coupling",
                  "couple case.json precice-config.xml --play Solid --mesh wall.vtu --json "
                  "report.json");
  arguments->source.add_to(command);
  command.argument("CONFIG", arguments->configuration, "The configuration of preCICE 3");
  command.text("--play PARTICIPANT", role.participant,
               "The participant to stand in for (required)");
  arguments->outputs.offer(command, context, "json", "Write the errors and findings as JSON");
  command.number("--depth D", arguments->depth,
                 "Of a channel's slab, on which forces act (default: the mesh's, or 1)");
  command.choice<DataKind>(
      "--load", role.load, {"force", "stress", "nominal-stress"},
      "What the load is (default: by its name); the last is per undeformed area");
  command.option(
      "--motion displacement|increment",
      [&role](const std::string& word) {
        constexpr std::array kinds{DataKind::displacement, DataKind::increment};
        role.motion = kinds[choose("value", word, {"displacement", "increment"})];
      },
      "What the motion is (default: by its name)");
  add_region_option(command, role.region, "The side to play (default: by the data's names)");
  command.path(
      "--checkpoints COPY", arguments->repeating_copy,
      "Test the partner's checkpoints; it must use this copy of CONFIG, which repeats each "
      "window");
  command.flag("--dry-run", arguments->dry_run, "Only say what would be done; do not load preCICE");
  command.number("--timeout SECONDS", arguments->playing.timeout,
                 "The longest wait for the partner, at the start or in a window (default: 120)");
  command.text("--library PATH", arguments->playing.library,
               "libprecice.so.3 (default: $PRECICE_LIBRARY, the system's, or conda's)");
  command.repeated("--mesh FILE", arguments->mesh_files,
                   "Take the vertices from this mesh; else they follow from the options of mesh");
  arguments->mesh.add_to(command);
  add_mesh_plan_options(command, arguments->plan);
  command.action([arguments, &context] { run_couple(*arguments, context); });
}

}  // namespace fsi_analytic
