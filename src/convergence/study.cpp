#include "convergence/study.hpp"

#include "convergence/refinement.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr double rounding_level = 1e-11;

double fit_slope(const std::vector<double>& sizes, const std::vector<double>& errors) {
  double mean = 0;
  for (const double size : sizes) mean += std::log(size) / static_cast<double>(sizes.size());
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    covariance += (std::log(sizes[i]) - mean) * std::log(errors[i]);
    variance += std::pow(std::log(sizes[i]) - mean, 2);
  }
  return std::isfinite(covariance / variance) ? covariance / variance : no_value;
}

ErrorCurve make_curve(const Study& study, Quantity quantity, Norm norm) {
  ErrorCurve curve{.quantity = quantity, .norm = norm, .exact = true};
  for (const std::size_t i : study.sequence) {
    const Norms& norms = study.runs[i].errors.at(quantity).norms;
    curve.sizes.push_back(study.size(study.runs[i], quantity));
    curve.errors.push_back(norms.absolute[slot(norm)]);
    // A gradient magnifies rounding, so an exact field counts as exact in every norm.
    curve.exact &=
        std::fmin(norms.relative[slot(Norm::l2)], norms.relative[slot(norm)]) <= rounding_level ||
        norms.absolute[slot(Norm::l2)] == 0;
  }
  double best = 0;
  for (std::size_t i = 1; i < curve.sizes.size(); ++i) {
    const bool refined = !curve.exact && !same_level(curve.sizes[i - 1], curve.sizes[i]);
    const double order = refined ? fit_slope({curve.sizes[i - 1], curve.sizes[i]},
                                             {curve.errors[i - 1], curve.errors[i]})
                                 : no_value;
    curve.pairwise.push_back(order);
    curve.flat.push_back(order < 0.25 || order < 0.6 * best);
    best = std::fmax(best, order);
  }
  if (!curve.exact && !same_level(curve.sizes.front(), curve.sizes.back()))
    curve.fitted = fit_slope(curve.sizes, curve.errors);
  return curve;
}

void add_curves(Study& study) {
  for (std::size_t i = 0; i < measured_quantities; ++i) {
    const Quantity quantity = all_quantities()[i];
    if (!all_have(study.runs, quantity)) {
      const auto has = [&](const ErrorReport& run) { return run.errors.contains(quantity); };
      if (std::ranges::any_of(study.runs, has))
        study.notes.push_back(
            fmt::format("{} is left out, since not every run has it", traits(quantity).name));
      continue;
    }
    for (const Norm norm : all_norms) {
      const auto known = [&](const ErrorReport& run) {
        return !run.failures.empty() ||
               !std::isnan(run.errors.at(quantity).norms.absolute[slot(norm)]);
      };
      if (std::ranges::all_of(study.runs, known))
        study.curves.push_back(make_curve(study, quantity, norm));
    }
  }
  if (study.curves.empty()) refuse("the runs have no quantity in common");
}

void note_flattening(Study& study, const ErrorCurve& curve) {
  if (curve.norm != Norm::l2 || !curve.flat.back()) return;
  std::size_t first = curve.flat.size();
  while (first > 0 && curve.flat[first - 1]) --first;
  const QuantityErrors& finest = study.runs[study.sequence.back()].errors.at(curve.quantity);
  const std::array causes{"the time error probably dominates; take smaller steps",
                          "the spatial error probably dominates; refine the mesh",
                          "an error remains that neither h nor dt reduces"};
  const std::size_t cause =
      study.kind == StudyKind::both || std::isnan(study.runs.back().dt) ? 2 : slot(study.against);
  const bool rounded =
      finest.norms.relative[slot(Norm::l2)] < std::max(10 * finest.rounding, rounding_level);
  study.notes.push_back(fmt::format(
      "{} flattens below {} = {:.3g}: {}", curve.name(), name(study.against), curve.sizes[first],
      rounded ? "it has reached the precision of the files" : causes[cause]));
}

/// The last pair must hold too, since a fit through many runs can hide a curve that levels off.
void judge(const Study& study, Expectation& expectation) {
  const auto curve = std::ranges::find(study.curves, expectation.curve, &ErrorCurve::name);
  if (curve == study.curves.end()) {
    std::vector<std::string> names(study.curves.size());
    std::ranges::transform(study.curves, names.begin(), &ErrorCurve::name);
    refuse("--expect {}: it was not measured in every run; the runs have {}", expectation.curve,
           join(names));
  }
  const double least = expectation.order - study.tolerance;
  expectation.passed = curve->exact || (curve->fitted >= least && curve->pairwise.back() >= least);
  const std::string found = curve->exact
                                ? "exact to rounding"
                                : fmt::format("order {:.2f} fitted and {:.2f} on the finest pair",
                                              curve->fitted, curve->pairwise.back());
  expectation.verdict = fmt::format("{}: {}; expected {}, so at least {:.4g}", expectation.curve,
                                    found, expectation.order, least);
}

Json curve_json(const ErrorCurve& curve) {
  return {{"pairwise", curve.pairwise}, {"fitted", curve.fitted}, {"flat", curve.flat},
          {"exact", curve.exact},       {"sizes", curve.sizes},   {"errors", curve.errors}};
}

}  // namespace

std::string ErrorCurve::name() const {
  return norm == Norm::l2 ? traits(quantity).name
                          : fmt::format("{}.{}", traits(quantity).name, fsi_analytic::name(norm));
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

bool Study::passed() const {
  return failures.empty() && std::ranges::all_of(expectations, &Expectation::passed);
}

const ErrorCurve* Study::find(Quantity quantity, Norm norm) const {
  const auto found = std::ranges::find_if(curves, [&](const ErrorCurve& curve) {
    return curve.quantity == quantity && curve.norm == norm;
  });
  return found == curves.end() ? nullptr : &*found;
}

double Study::size(const ErrorReport& run, Quantity quantity) const {
  if (against == Abscissa::dt) return run.dt;
  return across.contains(quantity) ? size_across(run, quantity) : run.errors.at(quantity).h;
}

double size_across(const ErrorReport& run, Quantity quantity) {
  const double own = run.errors.at(quantity).h_across;
  return std::isnan(own) ? run.errors.begin()->second.h_across : own;
}

Study make_study(std::vector<ErrorReport> runs, const StudyOptions& options) {
  Study study{.runs = std::move(runs),
              .tolerance = options.tolerance,
              .expectations = options.expectations};
  if (!(study.tolerance >= 0)) refuse("--tolerance is {}; it cannot be negative", study.tolerance);
  arrange_runs(study, options.against);
  add_curves(study);
  for (const ErrorCurve& curve : study.curves) note_flattening(study, curve);
  for (Expectation& expectation : study.expectations) judge(study, expectation);
  for (const ErrorReport& run : study.runs)
    study.failures.insert(study.failures.end(), run.failures.begin(), run.failures.end());
  const ErrorReport& finest = study.runs[study.sequence.back()];
  for (const std::string& hint : finest.hints)
    study.notes.push_back(fmt::format("in {}, {}", finest.name, hint));
  return study;
}

Json to_json(const Study& study) {
  Json json{{"format_version", 1},
            {"passed", study.passed()},
            {"study", name(study.kind)},
            {"against", name(study.against)},
            {"tolerance", study.tolerance}};
  for (const ErrorCurve& curve : study.curves) {
    Json& entry = json["orders"][traits(curve.quantity).name];
    (curve.norm == Norm::l2 ? entry : entry[std::string(name(curve.norm))]) = curve_json(curve);
  }
  json.update({{"expectations", Json::array()},
               {"failures", study.failures},
               {"notes", study.notes},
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
