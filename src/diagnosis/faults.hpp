// The mistakes that change a term of the equations in a known way.
#pragma once

#include <map>

#include "diagnosis/terms.hpp"

namespace fsi_analytic {

/// Says what the size of a fault means. A solver with the fault has that multiple of its `change`.
enum class FaultKind {
  factor,  ///< A term is multiplied by 1 plus the size. `change` is the term.
  form,  ///< A term has another form, and the size is 1. `change` is the wrong less the right term.
  lag,   ///< A term lags by so many steps.
  extra,  ///< There is a further term of any size, which the subject may show as {}.
};

/// One name may have several entries, for the ways in which the mistake is made.
struct Fault {
  std::string name;
  FaultKind kind;
  std::string subject;  ///< It names the term of a factor, or else says what the solver does.
  std::string advice;   ///< It says where such a fault usually sits.
  Integrand change;
  std::string part_of{};  ///< The factor whose term contains this one's, if there is one
  /// A formula's constant may enter nonlinearly. Each of its entries is exact at one factor.
  std::optional<double> exact_at{};
};

/// Returns all faults that could apply to a case, the more usual of two similar ones first.
/// docs/diagnose.md lists them.
std::vector<Fault> possible_faults(const Parameters& parameters);

/// Given how strongly each entry shows in some data, returns that for each name. A name's first
/// entry stands for it, but the wall's law must be told from each of the others.
std::map<std::string, double> strength_by_name(const std::vector<Fault>& faults,
                                               const std::vector<double>& strengths);

// These are the parts of possible_faults().
std::vector<Fault> fluid_faults(const Parameters& parameters);
std::vector<Fault> wall_faults(const Parameters& parameters);
std::vector<Fault> interface_faults(const Parameters& parameters);
std::vector<Fault> formula_faults(const Parameters& parameters);

}  // namespace fsi_analytic
