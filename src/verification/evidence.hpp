// Whether an observed order means what it seems to. A flaw fails an expectation. A doubt stands
// beside the verdict, and fails the study only under --strict. docs/converge.md lists both.
#pragma once

#include <optional>
#include <string>

#include "verification/verification.hpp"

namespace fsi_analytic {

/// From this relative error on, a result is as far from the solution as zero is, or nearly.
constexpr double size_of_solution = 0.5;

/// The period of the case's highest harmonic, or NaN if the case is steady.
double shortest_period(const Model& model);

/// Whether a measured region has a state that the solver must step in time.
bool is_transient(const Verification& study);

/// Returns a reason why a curve does not show the `expected` order, whatever order it has.
std::optional<std::string> find_flaw(const Verification& study, const ErrorCurve& curve,
                                     double expected);

/// The study's orders must have been checked.
std::vector<std::string> find_doubts(const Verification& study);

}  // namespace fsi_analytic
