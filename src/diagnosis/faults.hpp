// The mistakes that we can name.
#pragma once

#include "diagnosis/equations.hpp"

namespace fsi_analytic {

enum class FaultKind {
  factor,  ///< A term is multiplied by a number. `change` is the term.
  form,    ///< A term has another form. `change` is the wrong term minus the right one.
  lag,     ///< This is a wrong form whose size goes with the time step, which may be unknown.
};

/// One name may have several entries, for the ways in which the mistake is made.
struct Fault {
  std::string name;
  FaultKind kind;
  std::string subject;  ///< It names the term of a factor, or else says what the solver does.
  std::string advice;   ///< It says where such a fault usually sits.
  Integrand change;
};

/// Returns all faults that could apply to a case. docs/diagnose.md lists them.
std::vector<Fault> possible_faults(const Parameters& parameters);

}  // namespace fsi_analytic
