// The meshes and time steps of a study.
#pragma once

#include <vector>

#include <optional>
#include "solution/model.hpp"

namespace fsi_analytic {

enum class Vary { space, time, both };

/// What the solver claims, and what is to be refined.
struct LevelOptions {
  int count = 3;
  double space_order = 0;
  double time_order = 1;
  Vary vary = Vary::both;
  std::optional<Region> region;  ///< If the solver has only one
};

struct LevelSize {
  int refine;
  std::vector<double> times;
};

/// From coarse to fine. Cells halve from level to level, and the step shrinks as h^(P/Q), so that
/// both errors fall alike. What is not varied has its finest size throughout. But one region
/// without inertia has no error in time, so under Vary::space it keeps the case's times.
std::vector<LevelSize> plan_levels(const Model& model, const std::vector<double>& case_times,
                                   const LevelOptions& options);

}  // namespace fsi_analytic
