// Which terms of the equations a case can show to be right.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "norms/error_report.hpp"

namespace fsi_analytic {

/// The names of all faults.
const std::vector<std::string>& term_names();

struct TermSize {
  /// Below a thousandth, a fault in it hides behind the discretisation error of any usual mesh.
  [[nodiscard]] bool is_exercised() const { return size >= 1e-3; }

  std::string name;
  double size;  ///< Of the change that its fault makes in an equation, over that equation's terms
};

/// For each of the faults' names, on the exact solution. `measured` says which regions count, and
/// `dt` is the step by which a coupling could lag.
std::vector<TermSize> term_sizes(const Model& model, double dt,
                                 std::array<bool, 2> measured = {true, true});

std::vector<std::string> untested_terms(const std::vector<TermSize>& sizes);
/// By a run with these quantities and this step.
std::vector<std::string> untested_terms(const Model& model, const ErrorReport& run);

/// One line on those, which names the presets that show them; empty if there are none.
std::string describe_untested(const std::vector<std::string>& untested,
                              const Parameters& parameters);

}  // namespace fsi_analytic
