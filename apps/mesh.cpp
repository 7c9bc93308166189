#include "arguments.hpp"
#include "commands.hpp"
#include "output/atomic_file.hpp"

namespace fsi_analytic {
namespace {

struct GeneratorArguments : MeshFileOptions {
  CaseArguments source;
  Path file;
};

void run_mesh(const GeneratorArguments& arguments, const Context& context) {
  if (written_format(arguments.file) == nullptr)
    refuse("give -o a file name that ends in {}", written_extensions());
  const LoadedCase loaded = arguments.source.load(context);
  const MeshSpec spec = arguments.plan.spec(loaded.model());
  spec.validate();
  prepare_target(arguments.file, {arguments.source.file});
  const Mesh mesh = write_case_mesh(arguments.file, loaded.model(), spec, arguments);

  std::string text = fmt::format("Wrote {} with {}\n  tag  group             cells\n",
                                 arguments.file.string(), counted(mesh.points.size(), "node"));
  for (const Group& group : mesh.groups)
    text += fmt::format("  {:>3}  {:<17} {}\n", group.tag, group.name, group.cells.size());
  context.inform(text);
}

}  // namespace

void add_mesh(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<GeneratorArguments>();
  Command command(app, "mesh", "Write a tagged mesh of the case's geometry",
                  "mesh case.json -o mesh.msh --part quarter --cells tet --order 2 --size 0.1");
  arguments->source.add_to(command);
  command.path("-o,--output FILE", arguments->file,
               "A " + written_extensions() + " file (required)");
  add_mesh_plan_options(command, arguments->plan);
  add_region_option(command, arguments->region, "Mesh one region only");
  command.flag("--no-boundaries", arguments->no_boundaries, "Leave out the boundaries' faces");
  add_encoding_option(command, arguments->encoding);
  add_quiet_option(command, context);
  command.action([arguments, &context] { run_mesh(*arguments, context); });
}

}  // namespace fsi_analytic
