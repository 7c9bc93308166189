#include "export/export.hpp"

#include "batch.hpp"
#include "commands.hpp"
#include "export/series_export.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

struct ExportArguments {
  std::string format;
  Batch batch;
  Conventions conventions;
  bool overwrite = false;
  std::optional<double> tolerance;
  bool no_interface_load = false;
  std::vector<FoamPatch> patches;  ///< There are none unless the mesh is an OpenFOAM case's.
  bool for_foundation = false;
  bool is_in_place = false;  ///< The files go into that case.
};

using Planner = std::function<Export(const ExportSource&)>;

/// Returns the closing summary.
std::string write_planned(const Export& planned, OutputPlan where, Context& context) {
  where.remedy = "add --overwrite to replace it, or -o DIR to write elsewhere";
  context.warn(planned.warnings);
  context.warn(write_export(planned, where, context.ranks, context.progress("Writing")));
  return fmt::format("Wrote    {} in {}\n{}", counted(planned.files.size(), "file"),
                     where.folder.string(), planned.advice);
}

std::string export_job(const Job& job, const ExportArguments& arguments, const Planner& planner,
                       Context& context) {
  ExportSource source{job.loaded.description, job.loaded.solution, job.dataset, job.domain,
                      arguments.conventions};
  source.tolerance = arguments.tolerance.value_or(source.tolerance);
  source.with_interface_load = !arguments.no_interface_load;
  return write_planned(planner(source),
                       {.writer = "export " + arguments.format,
                        .folder = job.folder,
                        .inputs = job.inputs,
                        .overwrite = arguments.overwrite},
                       context);
}

void add_series_format(Command command, const SeriesExport& format, Context& context) {
  struct Arguments {
    CaseArguments source;
    SeriesRequest request;
    OutputPlan where;
  };
  const auto arguments = std::make_shared<Arguments>();
  SeriesRequest& request = arguments->request;
  request.tolerance = format.tolerance;
  arguments->where = {.writer = "export " + format.format, .folder = format.format};
  arguments->source.add_to(command);
  command.path("-o,--output DIR", arguments->where.folder,
               fmt::format("Where to write (default: {})", format.format));
  command.list(
      "--fields LIST",
      [&request](const std::string& word) {
        const auto field = static_cast<Field>(choose("field", word, field_names()));
        if (std::ranges::count(request.fields, field) == 0) request.fields.push_back(field);
      },
      "Write these fields, in place of the usual ones");
  command.number("--tolerance SHARE", request.tolerance,
                 fmt::format("As a share of each field's peak (default: {})", format.tolerance));
  command.choice<Region>("--region", request.region, {"fluid", "solid"}, "Write only this region");
  command.choice<ForceMeasure>(
      "--force-per", request.force_measure, {"mass", "deformed-volume", "undeformed-volume"},
      "The body force's measure (default: deformed volume in the fluid, undeformed in the solid)");
  add_convention_options(command, request.conventions);
  command.flag("--overwrite", arguments->where.overwrite,
               "Replace your own files of the same names");
  add_threads_option(command);
  add_quiet_option(command, context);
  command.action([arguments, &format, &context] {
    const LoadedCase loaded = arguments->source.load(context);
    arguments->where.inputs = {arguments->source.file};
    context.print(write_planned(plan_series(format, loaded.model(), arguments->request),
                                arguments->where, context));
  });
}

void add_export_options(Command& command, ExportArguments& arguments, const std::string& mesh_help,
                        Context& context) {
  arguments.batch.add_to(command, mesh_help);
  command.flag("--overwrite", arguments.overwrite, "Replace your own files of the same names");
  add_threads_option(command);
  add_quiet_option(command, context);
}

void run_export(ExportArguments& arguments, const Planner& planner, Context& context) {
  arguments.batch.mesh.options.frame = arguments.conventions.frame;
  arguments.batch.run(context,
                      [&](const Job& job) { return export_job(job, arguments, planner, context); });
}

/// Reads the mesh of an OpenFOAM case, and makes that case the default output. Any other mesh gets
/// a whole case in a new folder.
Dataset read_mesh_for_openfoam(ExportArguments& arguments, const std::vector<std::string>& given) {
  Batch& batch = arguments.batch;
  if (!is_directory(Path(given[0])) && !given[0].ends_with(".foam")) {
    if (batch.folder.empty()) batch.folder = arguments.format;
    return batch.mesh.read(given);
  }
  if (given.size() > 1) refuse("export openfoam takes one OpenFOAM case, not {}", join(given));
  const Path folder = find_poly_mesh(given[0]);
  if (batch.folder.empty()) {
    const Path constant = canonical(folder / "..");
    if (constant.filename() != "constant" || !batch.is_single())
      refuse("give -o DIR: only one case on the mesh in constant/polyMesh is written in place");
    batch.folder = proximate(constant.parent_path());
    arguments.is_in_place = true;
  }
  if (batch.mesh.options.scale != 1)
    refuse("--scale cannot apply, since OpenFOAM takes the mesh as it is; use transformPoints");
  FoamMesh foam = read_poly_mesh(folder);
  arguments.patches = std::move(foam.patches);
  arguments.for_foundation = foam.of_foundation;
  return std::move(foam.dataset);
}

Export plan_openfoam(const ExportSource& source, const ExportArguments& arguments) {
  if (arguments.patches.empty()) return plan_openfoam_case(source);
  if (!source.description.parameters.peristaltic)
    return plan_openfoam_data(source, arguments.patches, arguments.for_foundation);
  if (arguments.is_in_place)
    refuse(
        "the peristaltic solution starts deformed, so it needs a whole case with a mesh of its "
        "own; give -o DIR for that");
  return plan_openfoam_case(source);
}

void add_format(Command command, const MeshExport& entry, Context& context) {
  const auto arguments = std::make_shared<ExportArguments>();
  arguments->format = entry.format;
  Planner planner = entry.plan;
  std::string mesh_help = "Meshes: " + describe_formats({Content::cells});
  if (entry.format == "openfoam") {
    arguments->batch.folder.clear();
    arguments->batch.read = [&self = *arguments](const auto& given) {
      return read_mesh_for_openfoam(self, given);
    };
    planner = [&self = *arguments](const ExportSource& source) {
      return plan_openfoam(source, self);
    };
    mesh_help = "A mesh of the fluid; or the folder of an OpenFOAM case, which gets the data";
  } else {
    arguments->batch.folder = entry.format;
    add_convention_options(command, arguments->conventions);
  }
  add_export_options(command, *arguments, mesh_help, context);
  if (entry.format == "harmonics")
    command.number(
        "--tolerance SHARE", arguments->tolerance,
        "Where to cut a series without end, as a share of each field's peak (default: 1e-10)");
  if (entry.format == "calculix")
    command.flag("--no-interface-load", arguments->no_interface_load,
                 "Leave out the fluid's traction, which a coupling will give");
  command.action([arguments, planner, &context] { run_export(*arguments, planner, context); });
}

}  // namespace

void add_export(CLI::App& app, Context& context) {
  Command command(app, "export", "Write boundary and initial data in a solver's own format",
                  "export harmonics case.json mesh.vtu");
  for (const MeshExport& entry : mesh_exports())
    add_format(command.subcommand(entry.format, entry.summary,
                                  fmt::format("export {} {}", entry.format, entry.example)),
               entry, context);
  for (const SeriesExport& format : series_exports())
    add_series_format(command.subcommand(format.format, format.summary,
                                         fmt::format("export {} case.json", format.format)),
                      format, context);
}

}  // namespace fsi_analytic
