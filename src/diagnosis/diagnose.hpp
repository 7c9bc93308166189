// A faulty solver converges to the solution of other equations, and its results show which.
// docs/diagnose.md describes the method.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "norms/measurement.hpp"

namespace fsi_analytic {

struct Finding {
  std::string fault;
  std::optional<double> factor;  ///< The solver's factor on the term, where 1 is right
  double explained;              ///< The share of the residual that the fault removes
  std::string sentence;
  std::string advice;
  /// If the data cannot tell this finding from an earlier one, this is the place of that one.
  std::optional<std::size_t> alternative_to;
};

struct Diagnosis {
  [[nodiscard]] bool finds_fault() const { return !findings.empty() || !unexplained.empty(); }

  std::vector<Finding> findings;              ///< The best comes first.
  std::map<std::string, double> unexplained;  ///< The relative residuals of failing equations
  std::vector<std::string> checked;
  std::vector<std::string> not_checked;  ///< Each entry has an equation and the reason.
  /// If the equations hold and yet the error is large, this points to the boundary or initial data.
  std::string suspicion;
};

/// Set `error_stays` if a study has shown that refinement does not reduce the error.
Diagnosis diagnose(const Measurement& measurement, bool error_stays = false);

/// A fault keeps its size under refinement. This drops what was far larger on a coarser run.
void drop_what_shrinks(Diagnosis& finer, const Diagnosis& coarser);

}  // namespace fsi_analytic
