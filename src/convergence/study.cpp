#include "convergence/study.hpp"

#include "convergence/comparable.hpp"
#include "convergence/curves.hpp"
#include "convergence/evidence.hpp"
#include "convergence/notes.hpp"
#include "convergence/refinement.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The last pair must hold too, since a fit through many runs can hide a curve that levels off.
bool shows_order(const ErrorCurve& curve, std::size_t levels, double least) {
  return levels >= 2 && levels <= curve.sizes.size() && curve.pairwise[levels - 2] >= least &&
         fitted_order(std::span(curve.sizes).first(levels),
                      std::span(curve.errors).first(levels)) >= least;
}

/// Returns what was found.
std::string judge_order(const ErrorCurve& curve, double least, bool& passed) {
  passed = true;
  if (curve.is_at_floor()) return curve.describe_floor();
  passed = shows_order(curve, curve.sizes.size(), least);
  // The first run at the floor counts unless the floor has held it up.
  for (const std::size_t levels : {curve.above_floor + 1, curve.above_floor}) {
    if (passed || !shows_order(curve, levels, least)) continue;
    passed = true;
    return fmt::format("order {:.2f} on the last pair before it is {}", curve.pairwise[levels - 2],
                       curve.describe_floor());
  }
  return fmt::format("order {:.2f} fitted and {:.2f} on the finest pair", curve.fitted,
                     curve.pairwise.back());
}

void judge(const Study& study, Expectation& expectation) {
  const auto curve = std::ranges::find(study.curves, expectation.curve, &ErrorCurve::name);
  if (curve == study.curves.end()) {
    std::vector<std::string> names(study.curves.size());
    std::ranges::transform(study.curves, names.begin(), &ErrorCurve::name);
    refuse("--expect {}: it was not measured in every run; the runs have {}", expectation.curve,
           join(names));
  }
  const double least = expectation.order - study.tolerance;
  const std::string found = judge_order(*curve, least, expectation.passed);
  expectation.verdict = fmt::format("{}: {}; expected {}, so at least {:.4g}", expectation.curve,
                                    found, expectation.order, least);
  if (const auto flaw = find_flaw(study, *curve, expectation.order)) {
    expectation.verdict += (expectation.passed ? "; but " : "; and ") + *flaw;
    expectation.passed = false;
  }
}

Json curve_json(const ErrorCurve& curve) {
  return {{"pairwise", curve.pairwise},     {"fitted", curve.fitted}, {"flat", curve.flat},
          {"exact", curve.exact},           {"sizes", curve.sizes},   {"errors", curve.errors},
          {"at_floor", curve.is_at_floor()}};
}

}  // namespace

CaseOutline outline_of(const Model& model, const std::vector<double>& times) {
  CaseOutline outline{times.front(), times.back()};
  if (const int harmonic = model.family->highest_harmonic(); harmonic > 0) {
    outline.shortest_period = model.family->period() / harmonic;
    for (const Region region : both_regions)
      outline.has_inertia[slot(region)] = inertia(model.parameters, region) > 0;
  }
  return outline;
}

Expectation parse_expectation(const std::string& text) {
  const auto words = split(text, '=');
  const auto order = words.size() == 2 ? parse_number(words[1]) : std::nullopt;
  if (!order || !(*order > 0 && *order < 100))
    refuse("{} needs the form QUANTITY=ORDER with a positive order, such as fluid.velocity=3",
           quote(text));
  std::string quantity(trim(words[0]));
  ErrorCurve curve{};
  for (const Norm norm : all_norms) {
    if (const std::string suffix = fmt::format(".{}", name(norm)); quantity.ends_with(suffix)) {
      quantity.resize(quantity.size() - suffix.size());
      curve.norm = norm;
    }
  }
  curve.quantity = static_cast<Quantity>(choose("quantity", quantity, quantity_names()));
  return {curve.name(), *order};
}

Verdict Study::verdict() const {
  const bool all_met = std::ranges::all_of(expectations, &Expectation::passed);
  if (!all_met || !failures.empty() || (strict && !doubts.empty())) return Verdict::failed;
  return expectations.empty() ? Verdict::nothing_judged : Verdict::passed;
}

double Study::step_exponent(Quantity quantity, std::size_t from, std::size_t to) const {
  const auto h = [&](const ErrorReport& run) {
    return against == Abscissa::h ? size(run, quantity) : run.errors.at(quantity).h;
  };
  return std::log(level(from).dt / level(to).dt) / std::log(h(level(from)) / h(level(to)));
}

bool Study::is_transient() const {
  return std::ranges::any_of(finest().errors, [&](const auto& entry) {
    return outline.has_inertia[slot(traits(entry.first).region())];
  });
}

const ErrorCurve* Study::find(Quantity quantity, Norm norm) const {
  const auto found = std::ranges::find_if(curves, [&](const ErrorCurve& curve) {
    return curve.quantity == quantity && curve.norm == norm;
  });
  return found == curves.end() ? nullptr : &*found;
}

double Study::size(const ErrorReport& run, Quantity quantity) const {
  if (against == Abscissa::dt) return run.dt;
  return cell_size(run, quantity,
                   sizes.contains(quantity) ? sizes.at(quantity) : &QuantityErrors::h);
}

double cell_size(const ErrorReport& run, Quantity quantity, CellSize size) {
  const double own = run.errors.at(quantity).*size;
  return std::isnan(own) ? run.errors.begin()->second.*size : own;
}

Study make_study(std::vector<ErrorReport> runs, const CaseOutline& outline,
                 const StudyOptions& options) {
  if (!(options.tolerance >= 0))
    refuse("--tolerance is {}; it cannot be negative", options.tolerance);
  constexpr double highest_floor = 1e-2;  // Above this, no field can be called right.
  if (!(options.floor >= 0 && options.floor <= highest_floor))
    refuse("--floor is {}; it is a relative error from 0 to {}", options.floor, highest_floor);
  require_comparable(runs, outline);

  Study study{.outline = outline,
              .runs = std::move(runs),
              .tolerance = options.tolerance,
              .strict = options.strict,
              .expectations = options.expectations};
  arrange_runs(study, options.against);
  add_curves(study, options.floor);
  for (Expectation& expectation : study.expectations) judge(study, expectation);
  for (const ErrorReport& run : study.runs)
    study.failures.insert(study.failures.end(), run.failures.begin(), run.failures.end());
  add_doubts(study);
  add_notes(study);
  return study;
}

Json to_json(const Study& study) {
  Json json{{"format_version", 1},          {"passed", study.verdict() != Verdict::failed},
            {"study", name(study.kind)},    {"against", name(study.against)},
            {"tolerance", study.tolerance}, {"verdict", name(study.verdict())},
            {"strict", study.strict},       {"doubts", study.doubts}};
  for (const ErrorCurve& curve : study.curves) {
    Json& entry = json["orders"][traits(curve.quantity).name];
    (curve.norm == Norm::l2 ? entry : entry[std::string(name(curve.norm))]) = curve_json(curve);
  }
  json.update({{"expectations", Json::array()},
               {"failures", study.failures},
               {"notes", study.notes},
               {"untested", study.untested},
               {"diagnosis", study.diagnosis},
               {"ladder", study.sequence}});
  for (const Expectation& expectation : study.expectations) {
    json["expectations"].push_back({{"quantity", expectation.curve},
                                    {"order", expectation.order},
                                    {"passed", expectation.passed},
                                    {"verdict", expectation.verdict}});
  }
  for (const ErrorReport& run : study.runs) {
    Json& entry = json["runs"].emplace_back(to_json(run));
    for (const char* key : {"format_version", "case", "steps"}) entry.erase(key);
  }
  return json;
}

}  // namespace fsi_analytic
