#include "verification/couplings.hpp"

#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The fields of the region that `couple` has played are our own, and so show nothing.
void forget_exact_region(Diagnosis& diagnosis, Region exact) {
  const auto is_there = [&](const std::string& term) {
    return term.starts_with(name(exact)) ||
           term.starts_with(fmt::format("boundary.{}", name(exact)));
  };
  std::erase_if(diagnosis.covered, is_there);
  std::erase_if(diagnosis.not_checked, is_there);
  std::erase_if(diagnosis.factors, [&](const Factor& factor) { return is_there(factor.name); });
  std::erase_if(diagnosis.residuals, [&](const auto& row) { return is_there(name(row.equation)); });
  std::erase_if(diagnosis.unexplained, [&](const auto& row) { return is_there(name(row.first)); });
  if (std::ranges::any_of(diagnosis.findings, is_there, &Finding::fault))
    diagnosis.findings.clear();
  diagnosis.lasts &= diagnosis.finds_fault();
  diagnosis.errors[slot(exact)] = {};
  diagnosis.history[slot(exact)].clear();
}

/// A lag of some steps, or a poor mapping, still converges. It is a fault only if it costs order.
bool shrinks(const Finding& finding) {
  return finding.fault == "interface.lag" || finding.fault == "interface.mapping" ||
         (finding.fault == "interface.traction" && !finding.factor);
}

/// Returns whether the level before the finest has the same fault, and for a lag, of as many steps.
/// An error in phase that keeps its size would be ever more steps.
bool is_confirmed(const Finding& finding, const Diagnosis& before) {
  constexpr double same_steps = 0.2;
  return std::ranges::any_of(before.findings, [&](const Finding& earlier) {
    return earlier.fault == finding.fault &&
           std::abs(earlier.steps.value_or(0) - finding.steps.value_or(0)) < same_steps;
  });
}

/// One run may leave open whether a factor comes from the area of the vertices. Two runs tell.
std::string describe_trend(const Finding& finding, const Diagnosis& before) {
  const auto earlier = std::ranges::find(before.findings, finding.fault, &Finding::fault);
  if (finding.fault != "interface.traction" || earlier == before.findings.end() ||
      !finding.factor || !earlier->factor)
    return "";
  constexpr double changes = 1.3;  // The levels of a study are at least this much finer.
  const double ratio = *finding.factor / *earlier->factor;
  if (ratio > changes || ratio < 1 / changes)
    return fmt::format(
        " The factor was {:.3g} a level before, so it goes with the vertices' area: "
        "these are {}.",
        *earlier->factor, ratio < 1 ? "forces for stresses" : "stresses for forces");
  return " The factor stays from level to level, so it does not come from the vertices' area.";
}

}  // namespace

const CouplingReport* coupling_of(const ErrorReport& run, const VerdictOptions& options) {
  const auto found = std::ranges::find(options.couplings, run.name,
                                       [](const CouplingReport& each) { return each.errors.name; });
  return found == options.couplings.end() ? nullptr : &*found;
}

void add_exchanged_data(ErrorReport& run, const CouplingReport& coupling) {
  const ErrorReport& exchanged = coupling.errors;
  for (const auto& [quantity, errors] : exchanged.errors) run.errors[quantity] = errors;
  add_to(run.failures, exchanged.failures);
  add_to(run.warnings, exchanged.warnings);
  if (!same_time(run.to, exchanged.to, exchanged.dt))
    run.omissions.push_back(fmt::format(
        "the coupling ends at {:.6g}, and the result files at {:.6g}", exchanged.to, run.to));
}

Diagnosis with_coupling_findings(Diagnosis of_fields, const Verification& study) {
  const CouplingReport& finest = *coupling_of(study.finest(), study.options);
  const CouplingReport* before = coupling_of(study.level(study.sequence.size() - 2), study.options);
  Diagnosis diagnosis = std::move(of_fields);
  if (finest.completed) forget_exact_region(diagnosis, other_than(finest.tested_region()));
  const bool has_fields = !diagnosis.residuals.empty();
  if (!has_fields && diagnosis.findings.empty()) diagnosis = {};
  const Diagnosis& exchanged = finest.diagnosis;
  const bool is_short = std::ranges::count(study.orders, Verdict::passed, &Check::outcome) <
                        std::max<std::ptrdiff_t>(std::ssize(study.orders), 1);

  // The fields show a cause inside the solver, of which the exchanged data show only the effect.
  // But a lost checkpoint spoils the fields too.
  const Finding* first = exchanged.findings.empty() ? nullptr : exchanged.findings.data();
  const bool is_checkpoint = first != nullptr && first->fault == "run.checkpoint";
  const bool is_named_by_fields =
      !diagnosis.findings.empty() &&
      (diagnosis.lasts || diagnosis.findings[0].fault.starts_with("interface.") ||
       diagnosis.findings[0].fault == "time.order");
  // The order that is expected of a load leaves room for a lag, but a claim of second order does
  // not.
  const std::optional<Assignment>& assignment = study.options.assignment;
  const bool lasts =
      first != nullptr &&
      (!shrinks(*first) || (first->steps && assignment && assignment->time_order > 1));
  const bool counts =
      first != nullptr && (is_short || lasts) &&
      (!first->steps || before == nullptr || is_confirmed(*first, before->diagnosis));
  if (is_checkpoint || (counts && !is_named_by_fields)) {
    diagnosis.findings = exchanged.findings;
    diagnosis.lasts = lasts;
    diagnosis.unexplained.clear();
    diagnosis.remarks.clear();
    if (before != nullptr)
      diagnosis.findings[0].advice += describe_trend(*first, before->diagnosis);
  }
  if (is_checkpoint) diagnosis.factors.clear();

  for (Factor factor : exchanged.factors) {
    if (is_named_by_fields || std::ranges::count(diagnosis.factors, factor.name, &Factor::name) > 0)
      continue;
    constexpr double measured_well = 0.1;
    if (factor.uncertainty < measured_well) diagnosis.covered.push_back(factor.name);
    diagnosis.factors.push_back(std::move(factor));
  }
  if (diagnosis.factors.empty() && (is_checkpoint || !has_fields))
    diagnosis.why_unmeasured = exchanged.why_unmeasured;
  if (!has_fields && diagnosis.findings.empty() && is_short)
    diagnosis.unexplained = exchanged.unexplained;
  if (diagnosis.findings.empty() && is_short) {
    // With result files, the advice to give them would be out of place.
    std::ranges::copy_if(
        exchanged.remarks, std::back_inserter(diagnosis.remarks),
        [&](const std::string& text) { return !has_fields || !contains(text, "result files"); });
  }
  if (!has_fields)
    diagnosis.not_checked = {
        "the participant's own equations: they need its result files, in a study"};
  return diagnosis;
}

std::vector<Remark> remarks_on_coupling(const Verification& study) {
  const CouplingReport* finest = coupling_of(study.finest(), study.options);
  if (finest == nullptr || study.verdict != Verdict::passed) return {};
  std::vector<Remark> remarks;
  for (const Finding& finding : finest->diagnosis.findings) {
    remarks.push_back({"couple has found " + finding.fault,
                       fmt::format("the orders hold in spite of this: {}. {}", finding.sentence,
                                   finding.advice)});
  }
  if (!study.finest().has(motion_of(finest->tested_region())))
    remarks.push_back({"only the exchanged data are judged",
                       "only the data that couple has read are judged. A study that also gets the "
                       "participant's result files judges its fields and its equations"});
  return remarks;
}

}  // namespace fsi_analytic
