#include "verification/notes.hpp"

#include <algorithm>
#include <cmath>

#include "convergence/curves.hpp"
#include "support/names.hpp"
#include "verification/couplings.hpp"
#include "verification/evidence.hpp"

namespace fsi_analytic {
namespace {

using Notes = std::vector<std::string>;

bool has_hint(const ErrorReport& run, Quantity quantity) {
  return std::ranges::any_of(
      run.hints, [&](const std::string& hint) { return hint.starts_with(traits(quantity).name); });
}

/// Returns no cause where a hint or the verdict says more.
std::string cause_of_flattening(const Verification& study, const ErrorCurve& curve) {
  constexpr double rounding_shows = 10;
  const QuantityErrors& finest = study.finest().errors.at(curve.quantity);
  if (finest.scaled < rounding_shows * finest.rounding)
    return ": it has reached the precision of the files";
  if (curve.above_floor < curve.sizes.size()) return ": it has reached the floor";
  if (has_hint(study.finest(), curve.quantity) || finest.scaled >= size_of_solution ||
      keeps_its_spacing(study))
    return "";
  if (study.kind == StudyKind::both) return ": an error remains that neither h nor dt reduces";
  if (study.against == Abscissa::dt)
    return ": the spatial error may dominate; a finer mesh would show it";
  const double time_error = largest_time_error(study, 1);
  if (is_transient(study) && time_error > 0 && !(finest.scaled > time_error))
    return ": the time error may dominate; smaller steps would show it";
  return ": an error remains that a finer mesh does not reduce";
}

void note_flattening(Notes& notes, const Verification& study, const ErrorCurve& curve) {
  constexpr double still_high = 2;  // An order that falls to this was too high before.
  const double order = curve.pairwise.back();
  if (!curve.flat.back() || order > still_high || curve.is_of_changes()) return;
  if (order > clearly_falling && study.kind == StudyKind::both &&
      curve.above_floor == curve.sizes.size()) {
    const std::string rate = std::abs(order - 1) < study.options.tolerance
                                 ? "first order"
                                 : fmt::format("order {:.1f}", order);
    return notes.push_back(fmt::format("{} falls to {} on the finest pair", curve.name(), rate));
  }
  std::size_t first = curve.flat.size();
  while (first > 0 && curve.flat[first - 1]) --first;
  notes.push_back(fmt::format("{} flattens below {} = {:.3g}{}", curve.name(), name(study.against),
                              curve.sizes[first], cause_of_flattening(study, curve)));
}

/// With dt ~ h^s, an error of first order in time pulls the orders down towards s.
void note_first_order_in_time(Notes& notes, const Verification& study) {
  constexpr double near = 0.5;
  if (study.kind != StudyKind::both || study.against != Abscissa::h ||
      study.diagnosis.finds_fault())
    return;
  for (std::size_t i = 0; i < study.orders.size(); ++i) {
    const Expectation& expected = study.options.expectations[i];
    if (study.orders[i].outcome != Verdict::failed || expected.norm != Norm::l2) continue;
    const ErrorCurve* curve = study.find(expected.quantity);
    if (curve == nullptr || curve->pairwise.size() < 2) continue;
    const double s = study.step_exponent(expected.quantity, 0, study.sequence.size() - 1);
    const double order = curve->pairwise.back();
    if (!(order < curve->pairwise.end()[-2] && order > s - study.options.tolerance &&
          order < s + near && s + near < expected.order))
      continue;
    return notes.push_back(
        fmt::format("the order of {} may be falling towards {:.2g}, which is first order in dt. A "
                    "study with --vary time would show that; if so, look at the instants at which "
                    "terms, forces and boundary data are taken",
                    curve->name(), s));
  }
}

/// Linear cells cannot show more than order 2, however good their nodes' values are.
void note_vertex_values(Notes& notes, const Verification& study, const ErrorCurve& curve) {
  constexpr double linear_order = 2;
  constexpr double clear_gap = 0.5;
  const ErrorReport& finest = study.finest();
  if (study.against != Abscissa::h || finest.options.nodal ||
      finest.errors.at(curve.quantity).degree != 1 ||
      !(std::abs(curve.fitted - linear_order) < clear_gap))
    return;
  std::vector<double> at_nodes;
  at_nodes.reserve(study.sequence.size());
  for (const std::size_t run : study.sequence)
    at_nodes.push_back(study.runs[run].errors.at(curve.quantity).at_nodes);
  const double order = fitted_order(curve.sizes, at_nodes);
  if (at_nodes.front() > curve.floor && order > curve.fitted + clear_gap) {
    notes.push_back(
        fmt::format("{} has order {:.2f} at the nodes, but the files' linear cells allow only 2; "
                    "if the solver's elements are of higher degree, add --nodal",
                    curve.name(), order));
  }
}

/// A wave solves the linearised equations, which a nonlinear solver meets only up to its own terms.
void note_nonlinear_floor(Notes& notes, const Verification& study) {
  constexpr double near = 3;  // The size of those terms is only an estimate.
  const std::optional<WaveScales> wave = study.loaded.model().family->wave_scales();
  for (const Region region : both_regions) {
    const Quantity quantity = motion_of(region);
    if (!wave || !study.finest().has(quantity)) continue;
    const double error = study.finest().errors.at(quantity).norms.relative[slot(Norm::l2)];
    if (!(error < near * wave->nonlinear)) continue;
    notes.push_back(
        fmt::format("{} has a relative error of {:.2g}, and the terms that a nonlinear solver adds "
                    "to this wave are about {:.2g}; for such a solver, lower wave.amplitude",
                    traits(quantity).name, error, wave->nonlinear));
  }
}

void note_moments(Notes& notes, const Verification& study) {
  const CouplingReport* coupling = coupling_of(study.finest(), study.options);
  if (coupling == nullptr || coupling->quantity() != Quantity::interface_traction) return;
  notes.push_back(fmt::format(
      "the L2 norm of interface.traction is that of its moments; vertex by vertex, its relative "
      "error in {} is {:.2g}",
      study.finest().name, coupling->errors.errors.begin()->second.at_nodes));
}

}  // namespace

std::vector<std::string> find_notes(const Verification& study) {
  Notes notes = study.choices;
  for (const Quantity quantity : all_quantities()) {
    // Any other quantity that some runs lack is a doubt.
    const auto has = [&](const ErrorReport& run) { return run.has(quantity); };
    if (traits(quantity).is_derived && !study.all_have(quantity) &&
        std::ranges::any_of(study.runs, has))
      notes.push_back(traits(quantity).name + " is left out, since not every run has it");
  }
  for (const ErrorCurve& curve : study.curves) {
    if (curve.norm != Norm::l2 || curve.is_at_floor()) continue;
    note_flattening(notes, study, curve);
    note_vertex_values(notes, study, curve);
  }
  add_to(notes, study.finest().assumptions);
  for (const std::string& hint : study.finest().hints)
    notes.push_back(fmt::format("in {}, {}", study.finest().name, hint));
  note_first_order_in_time(notes, study);
  note_nonlinear_floor(notes, study);
  note_moments(notes, study);
  return notes;
}

}  // namespace fsi_analytic
