#include "verification/orders.hpp"

#include "convergence/curves.hpp"
#include "support/text.hpp"
#include "verification/evidence.hpp"

namespace fsi_analytic {
namespace {

/// Whether the first `levels` runs show at least this order. Their last pair must show it too,
/// since a fit through many runs can hide a curve that levels off.
bool shows_order(const ErrorCurve& curve, std::size_t levels, double least) {
  return levels >= 2 && levels <= curve.sizes.size() && curve.pairwise[levels - 2] >= least &&
         fitted_order(std::span(curve.sizes).first(levels),
                      std::span(curve.errors).first(levels)) >= least;
}

/// Returns whether the curve has at least this order, and words for what it has.
std::pair<bool, std::string> observe_order(const ErrorCurve& curve, double least) {
  if (curve.is_at_floor()) return {true, curve.describe_floor()};
  const bool shown_by_all = shows_order(curve, curve.sizes.size(), least);
  // The first run at the floor counts, unless the floor has held its error up.
  for (const std::size_t levels : {curve.above_floor + 1, curve.above_floor}) {
    if (!shown_by_all && shows_order(curve, levels, least))
      return {true, fmt::format("order {:.2f} on the last pair before it is {}",
                                curve.pairwise[levels - 2], curve.describe_floor())};
  }
  return {shown_by_all, fmt::format("order {:.2f} fitted and {:.2f} on the finest pair",
                                    curve.fitted, curve.pairwise.back())};
}

OrderCheck check_order(const Verification& study, const Expectation& expected) {
  const ErrorCurve* curve = study.find(expected.quantity, expected.norm);
  if (curve == nullptr) {
    std::vector<std::string> names(study.curves.size());
    std::ranges::transform(study.curves, names.begin(), &ErrorCurve::name);
    refuse("--expect {}: it was not measured in every run; the runs have {}", expected.name(),
           join(names));
  }
  const double least = expected.order - study.options.tolerance;
  const auto [is_shown, found] = observe_order(*curve, least);
  const std::string text = fmt::format("{}: {}; expected {}, so at least {:.4g}", expected.name(),
                                       found, expected.order, least);
  if (const auto flaw = find_flaw(study, *curve, expected.order))
    return {expected, false, text + (is_shown ? "; but " : "; and ") + *flaw};
  return {expected, is_shown, text};
}

/// In a grid of h and dt, the sequence that gives the orders may not reach the finest run.
void require_finest_in_sequence(const Convergence& study) {
  const bool in_space = study.against == Abscissa::h;
  const auto size = in_space ? &ErrorReport::h : &ErrorReport::dt;
  if (same_level(study.finest().*size, study.runs.back().*size)) return;
  refuse(
      "--expect would not judge the finest run, {}, since no other has its {}; leave out runs "
      "until each has its own {}",
      study.runs.back().name, in_space ? "dt" : "h", name(study.against));
}

}  // namespace

Expectation parse_expectation(const std::string& text) {
  const auto words = split(text, '=');
  const auto order = words.size() == 2 ? parse_number(words[1]) : std::nullopt;
  if (!order || !(*order > 0 && *order < 100))
    refuse("{} needs the form QUANTITY=ORDER with a positive order, such as fluid.velocity=3",
           quote(text));
  std::string quantity(trim(words[0]));
  Norm chosen = Norm::l2;
  for (const Norm norm : all_norms) {
    if (const std::string suffix = fmt::format(".{}", name(norm)); quantity.ends_with(suffix)) {
      quantity.resize(quantity.size() - suffix.size());
      chosen = norm;
    }
  }
  return {static_cast<Quantity>(choose("quantity", quantity, quantity_names())), chosen, *order};
}

std::vector<Expectation> with_claim(const std::vector<Expectation>& given, const Claim& claim,
                                    const ErrorReport& run) {
  std::vector<Expectation> all = given;
  for (const Region region : both_regions) {
    const Expectation claimed{motion_of(region), Norm::l2, claim.order};
    if (std::ranges::count(given, claimed.name(), &Expectation::name) > 0) continue;
    if (run.has(claimed.quantity)) {
      all.push_back(claimed);
    } else if (given.empty() && claim.region.value_or(region) == region) {
      refuse(
          "{}: the results have no {}. Name its array with --field, or for a solver of the other "
          "region alone give --region {}",
          run.name, claimed.name(), region == Region::fluid ? "solid" : "fluid");
    }
  }
  return all;
}

std::vector<OrderCheck> check_orders(const Verification& study) {
  std::vector<OrderCheck> checks;
  for (const Expectation& expected : study.options.expectations) {
    require_finest_in_sequence(study);
    checks.push_back(check_order(study, expected));
  }
  return checks;
}

}  // namespace fsi_analytic
