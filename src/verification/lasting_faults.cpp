#include "verification/lasting_faults.hpp"

#include <deque>

#include "verification/couplings.hpp"
#include "verification/evidence.hpp"

namespace fsi_analytic {
namespace {

/// Returns the order in L2 that an expectation stands for.
double order_in_l2(const Verification& study, const Expectation& expected) {
  return expected.order + (expected.norm == Norm::h1 && study.against == Abscissa::h ? 1 : 0);
}

Refinement with_expected_orders(const Verification& study) {
  Refinement refinement;
  Range of_motion;
  for (std::size_t i = 0; i < study.orders.size(); ++i) {
    const Expectation& expected = study.options.expectations[i];
    if (expected.quantity == motion_of(traits(expected.quantity).region()))
      of_motion.add(order_in_l2(study, expected));
    refinement.lacks_order |= study.orders[i].outcome != Verdict::passed;
    if (study.orders[i].outcome == Verdict::failed && !refinement.missed_order)
      refinement.missed_order = order_in_l2(study, expected);
  }
  if (std::isfinite(of_motion.low)) refinement.expected_order = of_motion.low;
  return refinement;
}

}  // namespace

Diagnosis diagnose_study(const Verification& study, const std::vector<Measurement>& runs) {
  Refinement refinement = with_expected_orders(study);
  // A solver that ignores its time step would be accused of all that its longer step explains. So
  // where it fails and its instants do not get closer, their spacing is taken as the step.
  const bool may_ignore_step = refinement.missed_order && keeps_its_spacing(study);
  std::deque<Measurement> completed;
  for (const std::size_t run : study.sequence) {
    const ErrorReport& level = study.runs[run];
    const Measurement* measured = &measurement_of(level, runs);
    if (const auto* coupling = coupling_of(level, study.options); coupling && coupling->completed) {
      Ranks ranks;
      measured = &completed.emplace_back(measure(coupling->completed, ranks));
      refinement.exact_region = other_than(coupling->tested_region());
    }
    refinement.levels.push_back({measured, study.size(level, study.curves[0].quantity),
                                 may_ignore_step ? level.spacing : level.dt});
  }
  const ErrorReport& before = study.level(study.sequence.size() - 2);
  refinement.refines_space = !same_level(before.h, study.finest().h);
  refinement.refines_time = !same_level(before.dt, study.finest().dt) && !may_ignore_step;
  if (coupling_of(study.finest(), study.options) == nullptr) return diagnose(refinement);
  return with_coupling_findings(diagnose(refinement), study);
}

std::vector<Check> check_equations(const Diagnosis& diagnosis) {
  if (!diagnosis.lasts) return {};
  std::vector<Check> checks;
  for (const Finding& finding : diagnosis.findings) {
    if (finding.alternative_to) continue;
    checks.push_back({finding.fault, Verdict::failed,
                      finding.fault + ": the fault keeps its size as the levels get finer"});
  }
  // A solver may have a term that is right for it and that we do not know, so this refutes nothing.
  if (checks.empty()) {
    checks.push_back(
        {"the equations", Verdict::inconclusive,
         "the equations: a residual stays as the levels get finer; see the diagnosis"});
  }
  return checks;
}

}  // namespace fsi_analytic
