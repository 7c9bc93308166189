// From a solver's runs to the verdict on them. docs/converge.md states the rules.
#pragma once

#include "convergence/convergence.hpp"
#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

/// An order of accuracy that one norm of one quantity is to show.
struct Expectation {
  [[nodiscard]] std::string name() const { return curve_name(quantity, norm); }

  Quantity quantity;
  Norm norm;
  double order;
};

/// Reads "fluid.velocity=3" or "fluid.velocity.h1=2".
Expectation parse_expectation(const std::string& text);

/// What a solver says of itself. The order is expected of each region's motion.
struct Claim {
  double order;
  std::optional<Region> region;  ///< It is set if the solver has only this region.
};

struct VerdictOptions {
  std::optional<Abscissa> against;
  std::vector<Expectation> expectations;  ///< They go before the claim.
  std::optional<Claim> claim;
  double tolerance = 0.25;  ///< An order may fall short by this much.
  double floor = 1e-7;  ///< A relative error that is a solver's tolerance, or Float32's rounding.
  bool strict = false;  ///< A doubt fails the study.
  std::vector<double> cell_sizes;  ///< If there are any, they replace the h of each run.
};

struct OrderCheck {
  Expectation expected;
  bool passed;
  std::string text;  ///< A sentence on what was found.
};

enum class Verdict { passed, failed, nothing_judged };
constexpr std::string_view name(Verdict verdict) {
  return std::array{"passed", "failed", "nothing judged"}[static_cast<int>(verdict)];
}

/// All that the reports say of a set of runs. Only judge() fills it in.
struct Verification : Convergence {
  LoadedCase loaded;
  VerdictOptions options;  ///< Its expectations include those that follow from the claim.
  Verdict verdict = Verdict::nothing_judged;
  std::vector<OrderCheck> checks;
  std::vector<std::string> failures;  ///< Those of the runs, such as NaN in a file.
  std::vector<std::string> doubts;    ///< Reasons why the orders may not mean what they seem to.
  std::vector<std::string> notes;
  std::vector<std::string> untested;   ///< The terms of the equations that the runs cannot show.
  std::optional<Diagnosis> diagnosis;  ///< That of the finest run, if an order has fallen short.
};

/// Measures the errors of one run, and looks for a simple mistake that would explain them.
Measurement measure(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress = {});

/// Finds the orders of accuracy of a case's runs, which may come in any order, and judges them.
Verification judge(const LoadedCase& loaded, const std::vector<Measurement>& runs,
                   VerdictOptions options);

}  // namespace fsi_analytic
