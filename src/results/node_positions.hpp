// Where a run's nodes are taken to be. The solid's are at their undeformed places. The fluid's are
// where the solver has moved them if the case is geometrically nonlinear, and undeformed otherwise.
#pragma once

#include "results/opened_series.hpp"

namespace fsi_analytic {

/// A step that is being read, with the other series of its run.
struct StepInRun {
  const Run& run;
  const std::vector<OpenedSeries>& opened;
  std::size_t series;
  std::size_t step;
  const Dataset& dataset;
};

/// Moves the nodes from where the file has them. What is amiss is added to the snapshot.
void place_nodes(DiscreteFields& discrete, Snapshot& snapshot, const StepInRun& at);

}  // namespace fsi_analytic
