// Boundary and initial data in solvers' own formats. docs/export.md describes them.
#pragma once

#include "domain/domain.hpp"
#include "formats/openfoam/poly_mesh.hpp"
#include "fsi_analytic/case.hpp"
#include "output/output_folder.hpp"

namespace fsi_analytic {

/// A case on a mesh. All of it must outlive the files that are planned from it.
struct ExportSource {
  const Case& description;
  const Solution& solution;
  const Dataset& dataset;
  const Domain& domain;
  Conventions conventions;
  double tolerance = 1e-10;  ///< That of a series without end, as a share of its field's peak
  bool with_interface_load = true;  ///< Whether a wall bears the fluid's traction
};

struct Export {
  std::vector<PlannedFile> files;
  std::string advice;  ///< Lines for the closing summary
  Warnings warnings;
  std::vector<std::string> time_folders;  ///< In these, the solver reads every time that it finds.
  std::set<std::string> defaults;  ///< A file of the user's own takes the place of each of these.
};

/// Refuses a tolerance that no series in double precision can be held to.
void require_series_tolerance(double tolerance);

Export plan_calculix(const ExportSource& source);
Export plan_harmonics(const ExportSource& source);
Export plan_openfoam_case(const ExportSource& source);
/// The source's mesh is that of an OpenFOAM case, which has these patches.
Export plan_openfoam_data(const ExportSource& source, const std::vector<FoamPatch>& patches,
                          bool for_foundation);
Export plan_svmultiphysics(const ExportSource& source);

/// An export that needs only a case and a mesh file.
struct MeshExport {
  std::string format;
  Export (*plan)(const ExportSource& source);
  std::string summary;
  std::string example;           ///< The arguments of an example in --help.
  bool is_run_in_place = false;  ///< The solver writes its results into the export's folder.
};
const std::vector<MeshExport>& mesh_exports();

/// Writes the planned files, and returns warnings about what else the solver will find there.
Warnings write_export(const Export& planned, OutputPlan where, Ranks& ranks,
                      const Progress& progress);

}  // namespace fsi_analytic
