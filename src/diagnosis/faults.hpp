// The mistakes that we can name.
#pragma once

#include <string>
#include <vector>

#include "diagnosis/equations.hpp"

namespace fsi_analytic {

enum class FaultKind {
  factor,  ///< A term is multiplied by a number. `change` is the term.
  form,    ///< A term has another form. `change` is that less the right one.
  lag,     ///< Likewise, but its size goes with the time step, which may not be known.
};

/// One name may have several entries, for the ways in which the mistake is made.
struct Fault {
  std::string name;
  FaultKind kind;
  std::string subject;  ///< For a factor the term, and otherwise a sentence on what the solver does
  std::string advice;   ///< Where such a fault usually sits
  Integrand change;
};

/// All that could apply to a case. docs/diagnose.md lists them.
std::vector<Fault> possible_faults(const Parameters& parameters);

}  // namespace fsi_analytic
