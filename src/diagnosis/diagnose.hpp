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
  std::optional<double> factor;  ///< On the term in the user's solver, where 1 is right
  double explained;              ///< The share of the residual
  std::string sentence;
  std::string advice;
  /// The finding, by its place, from which the data cannot tell this one
  std::optional<std::size_t> alternative_to;
};

struct Diagnosis {
  [[nodiscard]] bool finds_fault() const { return !findings.empty() || !unexplained.empty(); }

  std::vector<Finding> findings;              ///< The best first
  std::map<std::string, double> unexplained;  ///< Equations that fail, by this share of their terms
  std::vector<std::string> checked;
  std::vector<std::string> not_checked;  ///< Each with its reason
  std::string
      suspicion;  ///< Of the boundary or initial data, if the equations hold and the error is large
};

/// `error_stays` if a study has shown that refinement does not reduce the error.
Diagnosis diagnose(const Measurement& measurement, bool error_stays = false);

/// A fault keeps its size under refinement. This drops what was far larger on a coarser run.
void drop_what_shrinks(Diagnosis& finer, const Diagnosis& coarser);

}  // namespace fsi_analytic
