// Which equations a run's fields allow us to check.
#pragma once

#include "diagnosis/run_fields.hpp"

namespace fsi_analytic {

struct CheckableEquations {
  /// An exact region does not respond to the solver's, so the equation that would carry that
  /// response is left out.
  CheckableEquations(const RunFields& fields, std::optional<Region> exact_region);

  std::vector<Equation> equations;
  std::vector<std::string> obstacles;  ///< Each entry has one of the other equations, and why.
};

/// Returns whether the fluid's and the wall's nodes on the interface lie in different places.
bool interface_nodes_differ(const RunFields& fields);

}  // namespace fsi_analytic
