// The meshes and time steps of a study. docs/study.md has the rules.
#pragma once

#include "case/loaded_case.hpp"
#include "evaluate/mesh_file.hpp"

namespace fsi_analytic {

enum class Vary { space, time, both };

/// What the solver claims, and what is to be refined.
struct LevelOptions {
  std::optional<int> count;
  std::optional<double> space_order;
  double time_order = 1;
  Vary vary = Vary::both;
  /// Lays out the levels as version 1 of a study's folder did, so that its results can be judged.
  bool as_in_version_1 = false;
};

/// The claimed order in space. By default it is that of the interpolant on the mesh's cells.
double space_order_of(const LevelOptions& options, const MeshPlan& mesh);

struct LevelSize {
  int refine;  ///< The factor on the coarsest mesh's numbers of cells.
  MeshSpec mesh;
  std::vector<double> times;
  std::array<std::size_t, 2> cells{};  ///< Their number in each region that is meshed.
};

/// The mesh of a wall that is to share few nodes with the fluid's. It has more cells along the axis
/// and around it, in a ratio that is the same on all levels.
MeshSpec unmatched_wall_mesh(const LevelSize& level);

/// Returns the levels from coarse to fine.
std::vector<LevelSize> plan_levels(const LoadedCase& loaded, const MeshFileOptions& mesh,
                                   const LevelOptions& options);

/// A guess at a solver's unknowns: a vector at each node and a pressure at each corner, and in the
/// wall a second vector for the velocity.
double guess_unknowns(const LevelSize& level, double space_order);

}  // namespace fsi_analytic
