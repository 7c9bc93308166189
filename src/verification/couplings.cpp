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

/// Such a finding comes from the configuration, and has no measured size.
bool is_wrong_constraint(const Finding& finding) {
  return (finding.fault == "interface.traction" || finding.fault == "interface.motion") &&
         !finding.factor;
}

/// A lag of some steps or a poor mapping still converges, and on the same vertices any constraint
/// is right. These are faults only if they cost order.
bool may_be_harmless(const Finding& finding) {
  return finding.fault == "interface.lag" || finding.fault == "interface.mapping" ||
         is_wrong_constraint(finding);
}

/// What a checkpoint loses may shrink with the window, so any level can be the one to show it.
const Diagnosis* with_lost_checkpoint(const VerdictOptions& options) {
  for (const CouplingReport& level : options.couplings) {
    if (level.has_lost_checkpoint()) return &level.diagnosis;
  }
  return nullptr;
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

/// One run cannot tell a small factor on the load from an error of the discretisation. But that
/// error would shrink, so a factor that is all of the error on the two finest levels is a fault.
std::optional<Finding> find_small_factor(const Verification& study) {
  constexpr double close = 0.15;
  std::array<double, 2> offsets{};
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const CouplingReport* level =
        coupling_of(study.level(study.sequence.size() - 2 + i), study.options);
    if (level == nullptr || level->quantity() != Quantity::interface_traction) return std::nullopt;
    const std::vector<Factor>& factors = level->diagnosis.factors;
    const auto factor = std::ranges::find(factors, "interface.traction", &Factor::name);
    if (factor == factors.end()) return std::nullopt;
    offsets[i] = factor->value - 1;
    const double error = level->errors.errors.at(level->quantity()).norms.relative[slot(Norm::l2)];
    if (!(std::abs(offsets[i]) > (1 - close) * error)) return std::nullopt;
  }
  if (!(std::abs(offsets[0] - offsets[1]) < close * std::abs(offsets[1]))) return std::nullopt;
  return Finding{
      .fault = "interface.traction",
      .sentence = fmt::format("The fluid's load has the factor {:.4g} on the finest level and "
                              "{:.4g} before it, which should be 1",
                              1 + offsets[1], 1 + offsets[0]),
      .advice = "Look at the depth of a slab, which both sides must share, and at units.",
      .factor = 1 + offsets[1]};
}

/// It is true too if no order is expected.
bool lacks_order(const Verification& study) {
  return std::ranges::count(study.orders, Verdict::passed, &Check::outcome) <
         std::max<std::ptrdiff_t>(std::ssize(study.orders), 1);
}

/// Whether the fields show a cause inside the participant. The exchanged data show only its effect.
bool names_cause(const Diagnosis& of_fields) {
  if (of_fields.findings.empty()) return false;
  const std::string& fault = of_fields.findings[0].fault;
  return of_fields.lasts || fault.starts_with("interface.") || fault == "time.order";
}

/// Replaces the findings with those in the exchanged data, if these matter to the verdict.
void take_findings(Diagnosis& diagnosis, const Diagnosis& exchanged, const Verification& study) {
  if (exchanged.findings.empty()) return;
  const Finding& first = exchanged.findings[0];
  const CouplingReport* before = coupling_of(study.level(study.sequence.size() - 2), study.options);
  // The order that is expected of a load leaves room for a lag, but a claim of second order in time
  // does not.
  const std::optional<Assignment>& assignment = study.options.assignment;
  const bool lasts =
      !may_be_harmless(first) || (first.steps && assignment && assignment->time_order > 1);
  if (!lasts && !lacks_order(study)) return;
  if (first.steps && before != nullptr && !is_confirmed(first, before->diagnosis)) return;
  diagnosis.findings = exchanged.findings;
  diagnosis.lasts = lasts;
  diagnosis.unexplained.clear();
  diagnosis.remarks.clear();
  if (before != nullptr) diagnosis.findings[0].advice += describe_trend(first, before->diagnosis);
}

/// The exact region has the participant's own divisions, so the fields show no sign of a mapping.
void mention_mapping(Finding& finding) {
  if (finding.fault == "space.order" && contains(finding.sentence, "interface."))
    finding.advice =
        "If couple has other vertices than the participant, the mapping may limit the order; "
        "--matching rules that out. Or else look at how the adapter applies what it reads.";
}

/// Adds the factors that the fields have not measured.
void take_factors(Diagnosis& diagnosis, const Diagnosis& exchanged) {
  for (const Factor& factor : exchanged.factors) {
    if (std::ranges::count(diagnosis.factors, factor.name, &Factor::name) > 0) continue;
    constexpr double measured_well = 0.1;
    if (factor.uncertainty < measured_well) diagnosis.covered.push_back(factor.name);
    diagnosis.factors.push_back(factor);
  }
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
  if (const Diagnosis* lost = with_lost_checkpoint(study.options))  // That spoils the fields too.
    return {.findings = lost->findings, .lasts = true, .why_unmeasured = lost->why_unmeasured};
  const CouplingReport& finest = *coupling_of(study.finest(), study.options);
  const Diagnosis& exchanged = finest.diagnosis;
  Diagnosis diagnosis = std::move(of_fields);
  if (finest.completed) forget_exact_region(diagnosis, other_than(finest.tested_region()));
  const bool has_fields = !diagnosis.residuals.empty();
  if (!has_fields && diagnosis.findings.empty())
    diagnosis = {.why_unmeasured = exchanged.why_unmeasured,
                 .not_checked = {"the participant's own equations: they need its result files, in "
                                 "a study"}};

  if (names_cause(diagnosis)) {
    const auto constraint = std::ranges::find_if(exchanged.findings, is_wrong_constraint);
    Finding& first = diagnosis.findings[0];
    if (constraint != exchanged.findings.end() && constraint->fault == first.fault)
      first.advice.insert(0, constraint->sentence + ". ");
    return diagnosis;
  }
  for (Finding& finding : diagnosis.findings) mention_mapping(finding);
  take_findings(diagnosis, exchanged, study);
  take_factors(diagnosis, exchanged);
  if (diagnosis.findings.empty() && lacks_order(study)) {
    if (const std::optional<Finding> finding = find_small_factor(study)) {
      diagnosis.findings = {*finding};
      diagnosis.remarks.clear();
      return diagnosis;
    }
    if (!has_fields) diagnosis.unexplained = exchanged.unexplained;
    // With result files, the advice to give them would be out of place.
    std::ranges::copy_if(
        exchanged.remarks, std::back_inserter(diagnosis.remarks),
        [&](const std::string& text) { return !has_fields || !contains(text, "result files"); });
  }
  return diagnosis;
}

std::vector<Remark> remarks_on_coupling(const Verification& study) {
  const CouplingReport* finest = coupling_of(study.finest(), study.options);
  if (finest == nullptr || study.verdict != Verdict::passed) return {};
  std::vector<Remark> remarks;
  remarks.reserve(finest->diagnosis.findings.size() + 1);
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
