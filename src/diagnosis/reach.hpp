// Which terms of the equations a case can show to be right.
#pragma once

#include <string>
#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// The names of all faults that change a term.
const std::vector<std::string>& term_names();

struct TermSize {
  /// Below a thousandth, a fault in it hides behind the discretisation error of any usual mesh.
  [[nodiscard]] bool is_exercised() const { return size >= 1e-3; }

  std::string name;
  double size;  ///< Of the change that its fault makes in an equation, over that equation's terms
};

/// Returns the size of each of the faults' names, on the exact solution over these times.
std::vector<TermSize> term_sizes(const Model& model, const std::vector<double>& times);

std::vector<std::string> untested_terms(const std::vector<TermSize>& sizes);
std::vector<std::string> terms_other_than(const std::vector<std::string>& covered,
                                          const Parameters& parameters);

/// One line on those, which names the presets that show them; empty if there are none.
std::string describe_untested(const std::vector<std::string>& untested,
                              const Parameters& parameters);

}  // namespace fsi_analytic
