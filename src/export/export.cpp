#include "export/export.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Times that we did not write are not ours to remove, but the solver would mix them with ours.
Warnings find_foreign_times(const Export& planned, const Path& folder) {
  std::set<Path> ours;
  for (const PlannedFile& file : planned.files) ours.insert((folder / file.name).parent_path());
  Warnings warnings;
  for (const std::string& name : planned.time_folders) {
    std::set<Path> foreign;
    for (const auto& entry : std::filesystem::directory_iterator(folder / name)) {
      if (entry.is_directory() && parse_number(entry.path().filename().string()) &&
          !ours.contains(entry.path()))
        foreign.insert(entry.path());
    }
    if (foreign.empty()) continue;
    warnings.push_back(
        fmt::format("the solver will also read {} that this export did not write, such as {}; "
                    "remove what is not meant",
                    counted(foreign.size(), "time"), foreign.begin()->string()));
  }
  return warnings;
}

}  // namespace

void require_series_tolerance(double tolerance) {
  if (!(tolerance >= 1e-12 && tolerance < 1))
    refuse("--tolerance is {}; it must be from 1e-12 to below 1", tolerance);
}

const std::vector<MeshExport>& mesh_exports() {
  static const std::vector<MeshExport> all{
      {"svmultiphysics", plan_svmultiphysics, "Boundary files and initial VTU for svMultiPhysics",
       "case.json fluid.vtu solid.vtu"},
      {"calculix", plan_calculix, "A deck for the wall that CalculiX runs as it is",
       "case.json mesh.inp", true},
      {"openfoam", plan_openfoam_case,
       "A whole case for pimpleFoam, or data for a case of your own", "case.json fluid.vtu", true},
      {"harmonics", plan_harmonics, "Mean, cosine and sine coefficients of each node, as CSV",
       "case.json mesh.vtu -o coefficients"}};
  return all;
}

Warnings write_export(const Export& planned, OutputPlan where, Ranks& ranks,
                      const Progress& progress) {
  std::vector<PlannedFile> files = planned.files;
  Warnings warnings;
  const Manifest ours = exists(where.folder) ? read_manifest(where.folder) : Manifest();
  for (const std::string& name : planned.defaults) {
    if (where.overwrite || ours.contains(name) || !exists(where.folder / name)) continue;
    std::erase_if(files, [&](const PlannedFile& file) { return file.name == name; });
    warnings.push_back(fmt::format("your own {} is kept", (where.folder / name).string()));
  }
  where.add(files);
  OutputFolder folder(where, ranks);
  folder.write_all(files, progress);
  folder.finish();
  if (ranks.rank() == 0) add_to(warnings, find_foreign_times(planned, where.folder));
  return warnings;
}

}  // namespace fsi_analytic
