#include "convergence/notes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "convergence/curves.hpp"
#include "convergence/evidence.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

bool has_hint(const ErrorReport& run, Quantity quantity) {
  return std::ranges::any_of(
      run.hints, [&](const std::string& hint) { return hint.starts_with(traits(quantity).name); });
}

/// Even a first-order scheme errs by only a few times the phase that a step spans.
bool could_be_time_error(const Study& study, double error) {
  constexpr double largest_constant = 5;
  const double phase = 2 * std::numbers::pi * study.finest().dt / study.outline.shortest_period;
  return study.is_transient() && phase > 0 && !(error > largest_constant * phase);
}

/// Empty where a hint or the verdict says more.
std::string cause_of_flattening(const Study& study, const ErrorCurve& curve) {
  constexpr double rounding_shows = 10;
  const QuantityErrors& finest = study.finest().errors.at(curve.quantity);
  if (finest.scaled < rounding_shows * finest.rounding)
    return ": it has reached the precision of the files";
  if (curve.above_floor < curve.sizes.size()) return ": it has reached the floor";
  if (has_hint(study.finest(), curve.quantity) || finest.scaled >= size_of_solution) return "";
  if (study.kind == StudyKind::both) return ": an error remains that neither h nor dt reduces";
  if (study.against == Abscissa::dt)
    return ": the spatial error may dominate; a finer mesh would show it";
  if (could_be_time_error(study, finest.scaled))
    return ": the time error may dominate; smaller steps would show it";
  return ": an error remains that a finer mesh does not reduce";
}

void note_flattening(Study& study, const ErrorCurve& curve) {
  constexpr double still_high = 2;  // An order that falls to this was too high before.
  if (!curve.flat.back() || curve.pairwise.back() > still_high) return;
  std::size_t first = curve.flat.size();
  while (first > 0 && curve.flat[first - 1]) --first;
  study.notes.push_back(fmt::format("{} flattens below {} = {:.3g}{}", curve.name(),
                                    name(study.against), curve.sizes[first],
                                    cause_of_flattening(study, curve)));
}

/// Linear cells cannot show more than order 2, however good their nodes' values are.
void note_vertex_values(Study& study, const ErrorCurve& curve) {
  constexpr double linear_order = 2;
  constexpr double clear_gap = 0.5;
  const ErrorReport& finest = study.finest();
  if (study.against != Abscissa::h || finest.options.contains("--nodal") ||
      finest.errors.at(curve.quantity).degree != 1 ||
      !(std::abs(curve.fitted - linear_order) < clear_gap))
    return;
  std::vector<double> at_nodes;
  at_nodes.reserve(study.sequence.size());
  for (const std::size_t run : study.sequence)
    at_nodes.push_back(study.runs[run].errors.at(curve.quantity).at_nodes);
  const double order = fitted_order(curve.sizes, at_nodes);
  if (at_nodes.front() > curve.floor && order > curve.fitted + clear_gap) {
    study.notes.push_back(
        fmt::format("{} has order {:.2f} at the nodes, but the files' linear cells allow only 2; "
                    "if the solver's elements are of higher degree, add --nodal",
                    curve.name(), order));
  }
}

}  // namespace

void add_notes(Study& study) {
  for (const ErrorCurve& curve : study.curves) {
    if (curve.norm != Norm::l2 || curve.is_at_floor()) continue;
    note_flattening(study, curve);
    note_vertex_values(study, curve);
  }
  for (const std::string& hint : study.finest().hints)
    study.notes.push_back(fmt::format("in {}, {}", study.finest().name, hint));
}

}  // namespace fsi_analytic
