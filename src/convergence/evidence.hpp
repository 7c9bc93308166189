// Whether an observed order means what it seems to. A flaw fails an expectation. A doubt stands
// beside the verdict, and fails the study only under --strict. docs/converge.md lists both.
#pragma once

#include <optional>
#include <string>

#include "convergence/study.hpp"

namespace fsi_analytic {

/// From this relative error on, a result is as far from the solution as zero is, or nearly.
constexpr double size_of_solution = 0.5;

/// Why a curve's order shows nothing, whatever it is. `expected` is that order.
std::optional<std::string> find_flaw(const Study& study, const ErrorCurve& curve, double expected);

/// Adds the study's doubts, once its expectations are judged.
void add_doubts(Study& study);

}  // namespace fsi_analytic
