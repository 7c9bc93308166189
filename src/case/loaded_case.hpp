#pragma once

#include "fsi_analytic/case.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

/// A case together with its exact solution. Copies share the solution, so they are cheap.
struct LoadedCase {
  [[nodiscard]] const Model& model() const { return solution.model(); }

  Case description;
  Solution solution;
};

}  // namespace fsi_analytic
