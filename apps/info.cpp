#include "arguments.hpp"
#include "commands.hpp"
#include "diagnosis/reach.hpp"
#include "inspect/resolution.hpp"
#include "outputs.hpp"
#include "report/case_facts.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

struct InfoArguments {
  CaseArguments source;
  std::vector<std::string> meshes;
  MeshArguments mesh;
  Outputs outputs;
};

std::string judge_resolution(double error) {
  if (std::isnan(error)) return "";
  return error < 0.01 ? "well resolved" : error < 0.05 ? "roughly resolved" : "not resolved";
}

std::string describe_resolution(const Domain& domain, const Model& model, const CaseScales& scales,
                                Json& json) {
  Table table{
      {"region", "volume", "cell size across", "cells per scale", "interpolation error", ""},
      {},
      "lrrrrl"};
  for (const RegionMesh& part : domain.regions) {
    const auto [volume, size, error] = resolution_of(part, model);
    const bool fluid = part.region == Region::fluid;
    const double per_scale = (fluid ? scales.boundary_layer : scales.wavelength) / size;
    table.rows.push_back(
        {std::string(name(part.region)), short_number(volume, 6), short_number(size, 3),
         std::isnan(per_scale)
             ? "-"
             : fmt::format("{:.3g} a {}", per_scale, fluid ? "boundary layer" : "wavelength"),
         short_number(error, 2), judge_resolution(error)});
    json["regions"][std::string(name(part.region))] = {{"cells", part.mesh.types.size()},
                                                       {"nodes", part.mesh.points.size()},
                                                       {"volume", volume},
                                                       {"cell_size", size},
                                                       {"cells_per_scale", per_scale},
                                                       {"interpolation_error", error}};
    for (const Boundary& boundary : part.boundaries)
      json["boundaries"][boundary.name()] = {{"faces", boundary.sides.size()},
                                             {"nodes", boundary.nodes.size()}};
  }
  return table.text();
}

std::string describe_terms(const LoadedCase& loaded, Json& json) {
  const std::vector<TermSize> sizes = term_sizes(loaded.model(), loaded.description.times);
  Table table{{"term that this case exercises", "share of its equation"}, {}, "lr"};
  json["exercised"] = Json::array();
  for (const TermSize& term : sizes) {
    json["term_sizes"][term.name] = term.size;
    if (!term.is_exercised()) continue;
    json["exercised"].push_back(term.name);
    table.rows.push_back({term.name, short_number(term.size, 2)});
  }
  const std::vector<std::string> untested = untested_terms(sizes);
  json["untested"] = untested;
  if (untested.empty()) return "\n" + table.text();
  return fmt::format("\n{}It cannot show {}.\n", table.text(),
                     describe_untested(untested, loaded.description.parameters));
}

void run_info(const InfoArguments& arguments, const Context& context) {
  const LoadedCase loaded = arguments.source.load(context);
  const Parameters& parameters = loaded.description.parameters;
  const CaseScales scales = case_scales(loaded.model());
  std::string text = fmt::format("Case     {}\n\n{}", summarise(parameters),
                                 scales_table(scales, parameters).text());
  Json json{{"format_version", 1}};
  json.update(to_json(scales));
  text += describe_terms(loaded, json);
  std::vector<Path> inputs;
  if (!arguments.meshes.empty()) {
    const Dataset dataset = arguments.mesh.read(arguments.meshes);
    context.warn(dataset.warnings);
    const Mesh& mesh = dataset.blocks[0];
    const Domain domain = make_domain(mesh, loaded.model(), arguments.mesh.options);
    context.warn(domain.warnings);
    json["mesh"] = {{"nodes", mesh.points.size()}, {"cells", mesh.types.size()}};
    text += fmt::format("\nMesh     {}, {} of all dimensions\n{}\n",
                        counted(mesh.points.size(), "node"), counted(mesh.types.size(), "cell"),
                        describe(domain));
    text += describe_resolution(domain, loaded.model(), scales, json["mesh"]);
    inputs = dataset.sources;
  }
  inputs.emplace_back(arguments.source.file);
  arguments.outputs.write(context, inputs,
                          [&](const std::string& /*kind*/) { return json_text(json); });
  context.print(text);
}

}  // namespace

void add_info(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<InfoArguments>();
  Command command(app, "info", "Print a case's scales, and how well a mesh resolves them",
                  "info case.json mesh.vtu");
  arguments->source.add_to(command);
  command.arguments("MESH", arguments->meshes, "Meshes to examine", false);
  arguments->outputs.offer(command, context, "json", "Write the numbers as JSON");
  arguments->mesh.add_to(command);
  arguments->mesh.add_boundary_option(command);
  command.action([arguments, &context] { run_info(*arguments, context); });
}

}  // namespace fsi_analytic
