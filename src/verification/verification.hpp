// From a solver's runs to the verdict on them. A pass needs positive evidence: what the runs do not
// show is not passed. docs/converge.md states the rules.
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

enum class Verdict {
  passed,
  failed,
  nothing_judged,
  inconclusive,  ///< The runs neither show what is asked nor refute it.
};
constexpr std::string_view name(Verdict verdict) {
  return std::array{"passed", "failed", "nothing judged",
                    "inconclusive"}[static_cast<int>(verdict)];
}

/// Whether a verdict stops a CI job.
constexpr bool has_objection(Verdict verdict) {
  return verdict == Verdict::failed || verdict == Verdict::inconclusive;
}

/// The verdict on two things together. A failure goes before all else.
constexpr Verdict worse_of(Verdict a, Verdict b) {
  return a == Verdict::passed || b == Verdict::failed ? b : a;
}

/// One thing that was judged, with a sentence on what was found.
struct Check {
  std::string subject;
  Verdict outcome;
  std::string text;
};

/// A reason why the orders may not mean what they seem to. It counts only in a strict study.
struct Doubt {
  std::string text;
  Verdict outcome;  ///< It fails if the results are at fault, and not if the levels are.
};

/// A limit of what the verdict means. It fails nothing, but stands in the verdict's own line.
struct Remark {
  std::string brief;
  std::string text;
};

/// The mesh that `study` gave to one level.
struct GivenMesh {
  double share;                      ///< The share of the whole domain that it covers.
  double facet_loss;                 ///< The share of that which flat facets may cut off a tube.
  std::array<std::size_t, 2> cells;  ///< Their number in each region.
  bool is_used;                      ///< Otherwise the solver may make a mesh of its own.
};

/// What `study` has asked of a solver. It knows more of the runs than their files tell, so more is
/// judged: every field must converge, on the whole mesh and up to the end.
struct Assignment {
  double order;                   ///< The claimed order against the size that is varied.
  double time_order;              ///< The claimed order in time.
  std::optional<Region> region;   ///< It is set if the solver has only this region.
  std::vector<GivenMesh> meshes;  ///< There is one for each run, in the order of the runs.
  std::vector<Check> checks;      ///< What has gone wrong in running the solver.
  std::vector<Remark> remarks;
  bool varies_space = true;
};

/// What `couple` has measured in one run, as the exact partner of the participant under test.
struct CouplingReport {
  [[nodiscard]] Quantity quantity() const { return errors.errors.begin()->first; }
  [[nodiscard]] Region tested_region() const {
    return quantity() == Quantity::interface_traction ? Region::fluid : Region::solid;
  }
  [[nodiscard]] bool has_lost_checkpoint() const {
    return std::ranges::count(diagnosis.findings, "run.checkpoint", &Finding::fault) > 0;
  }

  ErrorReport errors;  ///< It has the run's name, and the one quantity that was read.
  Diagnosis diagnosis;
  /// The participant's own results with the exact other region, if it has written any.
  std::shared_ptr<const Run> completed;
};

struct VerdictOptions {
  std::optional<Abscissa> against;
  std::vector<Expectation> expectations;  ///< They go before an assignment's order.
  std::optional<Assignment> assignment;
  double tolerance = 0.25;  ///< An order may fall short by this much.
  double floor = 1e-7;  ///< A relative error that is a solver's tolerance, or Float32's rounding.
  bool strict = false;  ///< A study with a doubt does not pass.
  std::vector<double> cell_sizes;  ///< If there are any, they replace the h of each run.
  std::vector<CouplingReport> couplings;
};

/// All that the reports say of a set of runs. Only judge() fills it in.
struct Verification : Convergence {
  [[nodiscard]] bool is_expected(Quantity quantity) const {
    return std::ranges::count(options.expectations, quantity, &Expectation::quantity) > 0;
  }

  /// Whether the diagnosis has more to say than its tables.
  [[nodiscard]] bool is_diagnosed() const {
    return verdict == Verdict::failed || diagnosis.finds_fault() || diagnosis.is_withheld;
  }

  LoadedCase loaded;
  VerdictOptions options;  ///< Its expectations include those that follow from the assignment.
  Verdict verdict = Verdict::nothing_judged;
  std::vector<Check> orders;      ///< There is one for each expectation.
  std::vector<Check> objections;  ///< All else that has been checked and has not passed.
  std::vector<Doubt> doubts;
  std::vector<Remark> remarks;
  std::vector<std::string> notes;
  std::vector<std::string>
      untested;                     ///< The terms of the equations that the runs have not measured.
  std::vector<std::string> hidden;  ///< The terms whose constant is 1, and so could be missing.
  Diagnosis diagnosis;
};

/// Measures the errors of one run, and looks for a simple mistake that would explain them.
Measurement measure(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress = {});

/// Refuses a run that lacks the motion of a region, unless the solver has only the other `region`.
void require_regions(const ErrorReport& run, std::optional<Region> region);

/// Returns the measurement from which one of a study's reports was taken.
const Measurement& measurement_of(const ErrorReport& level, const std::vector<Measurement>& runs);

/// Finds the orders of accuracy of a case's runs, which may come in any order, and judges them.
Verification judge(const LoadedCase& loaded, const std::vector<Measurement>& runs,
                   VerdictOptions options);

}  // namespace fsi_analytic
