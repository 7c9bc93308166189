// The meshes and time steps of a study.
#pragma once

#include "case/loaded_case.hpp"
#include "evaluate/mesh_file.hpp"

namespace fsi_analytic {

enum class Vary { space, time, both };

/// What the solver claims, and what is to be refined.
struct LevelOptions {
  int count = 3;
  std::optional<double> space_order;
  double time_order = 1;
  Vary vary = Vary::both;
};

/// The claimed order in space. By default it is that of the interpolant on the mesh's cells.
double space_order_of(const LevelOptions& options, const MeshPlan& mesh);

struct LevelSize {
  int refine;  ///< The factor on the coarsest mesh's numbers of cells.
  MeshSpec mesh;
  std::vector<double> times;
};

/// Returns the levels from coarse to fine. Cells halve from level to level, and the step shrinks as
/// h^(P/Q), so that both errors fall alike. What is not varied has its finest size throughout. But
/// one region without inertia has no error in time, so under Vary::space it keeps the case's times.
std::vector<LevelSize> plan_levels(const LoadedCase& loaded, const MeshFileOptions& mesh,
                                   const LevelOptions& options);

}  // namespace fsi_analytic
