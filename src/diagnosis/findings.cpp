// The thresholds here do not follow from theory. They were tuned on the runs of
// scripts/fault-study.py, so that its planted faults are named and its right runs are not accused.
#include "diagnosis/findings.hpp"

#include <numeric>

namespace fsi_analytic {
namespace {

/// What a fit must show to be preferred to the best one with a fault less.
struct Standard {
  double least_size;      ///< Each of its faults changes its term by at least this share.
  double least_signal;    ///< The simpler fit leaves this many times the noise in some equation.
  double most_remaining;  ///< It leaves less than this share of what the simpler fit leaves.
};
/// Planted faults that are not in our table leave more than 0.6 of the residual.
constexpr Standard clear_signal{.least_size = 0.01, .least_signal = 1, .most_remaining = 0.42};
/// The noise is overrated where a solver errs just as the interpolant does, as with cell data. A
/// faint signal then counts, if a larger fault explains nearly all of it.
constexpr Standard faint_signal{.least_size = 0.04, .least_signal = 0.05, .most_remaining = 0.105};

/// Returns the noise that a fit must expect, where 1 is the interpolant's. A time scheme's error is
/// known only by its leading terms, so a part of it counts as noise.
double noise_in(const Fit& fit) {
  constexpr double unknown_share = 0.1;
  return 1 + unknown_share * fit.scheme_error;
}

bool is_convincing(const Fit& fit, const Fit& simpler) {
  double signal = 0;
  for (std::size_t i = 0; i < equation_count; ++i)
    signal = std::max(signal, ResidualTable::size_in(static_cast<Equation>(i), simpler.remainder));
  const auto meets = [&](const Standard& standard) {
    const auto is_large = [&](double size) { return std::abs(size) >= standard.least_size; };
    return std::ranges::all_of(fit.sizes, is_large) &&
           signal / noise_in(fit) > standard.least_signal &&
           fit.misfit() / simpler.misfit() < standard.most_remaining;
  };
  return meets(clear_signal) || meets(faint_signal);
}

/// Returns the best fit with two faults, one or none: the first of these that is convincing.
Fit best_fit(const FaultFitter& fitter) {
  Fit single = fitter.faultless;
  Fit pair = fitter.faultless;
  for (const Eigen::Index a : fitter.visible_faults) {
    if (Fit fit = fitter.fit({a}); fit.misfit() < single.misfit()) single = std::move(fit);
    for (const Eigen::Index b : fitter.visible_faults) {
      if (b <= a || fitter.table.faults[a].subject == fitter.table.faults[b].subject) continue;
      if (Fit fit = fitter.fit({a, b}); fit.misfit() < pair.misfit()) pair = std::move(fit);
    }
  }
  if (is_convincing(pair, single)) return pair;
  return is_convincing(single, fitter.faultless) ? single : fitter.faultless;
}

/// Returns the share of the residual that one of a fit's faults removes. What two faults remove
/// together is divided in proportion to the misfit that is left without each.
double share_explained(const FaultFitter& fitter, const Fit& fit, std::size_t place) {
  const double removed = 1 - fit.misfit() / fitter.faultless.misfit();
  if (fit.faults.size() == 1) return removed;
  const double without_it = fitter.fit({fit.faults[1 - place]}).misfit();
  return removed * without_it / (without_it + fitter.fit({fit.faults[place]}).misfit());
}

/// Returns the fits that are about as good with another fault in this one's place, the best first.
std::vector<Fit> rival_fits(const FaultFitter& fitter, const Fit& fit, std::size_t place) {
  constexpr double about_as_good = 1.3;
  constexpr double negligible_share = 0.01;  // Fits that leave less of the residual are all alike.
  const double most = about_as_good * fit.misfit() + negligible_share * fitter.faultless.misfit();
  std::vector<Fit> rivals;
  for (const Eigen::Index other : fitter.visible_faults) {
    if (std::ranges::count(fit.faults, other) > 0) continue;
    std::vector<Eigen::Index> faults = fit.faults;
    faults[place] = other;
    if (Fit rival = fitter.fit(faults); rival.misfit() < most) rivals.push_back(std::move(rival));
  }
  std::ranges::sort(rivals, {}, &Fit::misfit);
  return rivals;
}

Finding finding_of(const FaultFitter& fitter, const Fit& fit, std::size_t place) {
  const Fault& fault = fitter.table.faults[fit.faults[place]];
  Finding finding{fault.name, {}, share_explained(fitter, fit, place), fault.subject, fault.advice};
  if (fault.kind != FaultKind::factor) return finding;
  constexpr double accuracy = 0.05;  // The planted factors are found to within this.
  finding.factor = 1 + fit.sizes[place];
  double shown = *finding.factor;
  std::string state = std::abs(shown + 1) < accuracy ? "have the wrong sign" : "be off";
  if (std::abs(shown) < accuracy) {
    state = "be missing";
    shown = std::round(1000 * shown) / 1000 + 0.0;  // Adding zero turns -0 into 0.
  }
  finding.sentence +=
      fmt::format(" seems to {}: its factor is {:.3g} and should be 1", state, shown);
  return finding;
}

void add_unexplained(Diagnosis& diagnosis, const FaultFitter& fitter, const Fit& best) {
  constexpr double least_failure = 6;   // An equation fails at this many times the noise,
  constexpr double least_share = 2e-3;  // provided that it is also this share of its terms.
  constexpr double side_effects = 0.2;  // A named fault raises the noise by this share of its own.
  const double failing =
      least_failure + (best.faults.empty() ? 0 : side_effects * fitter.faultless.misfit());
  for (std::size_t i = 0; i < equation_count; ++i) {
    const auto equation = static_cast<Equation>(i);
    const double share = fitter.relative_misfit(best, equation);
    if (ResidualTable::size_in(equation, best.remainder) < failing * noise_in(best) ||
        share < least_share)
      continue;
    double& worst = diagnosis.unexplained[public_name(equation)];
    worst = std::max(worst, share);
  }
}

}  // namespace

void add_findings(Diagnosis& diagnosis, const FaultFitter& fitter) {
  const Fit best = best_fit(fitter);
  std::vector<std::size_t> places(best.faults.size());
  std::iota(places.begin(), places.end(), 0);
  if (places.size() == 2 && share_explained(fitter, best, 1) > share_explained(fitter, best, 0))
    places = {1, 0};
  std::vector<Finding>& findings = diagnosis.findings;
  for (const std::size_t place : places) findings.push_back(finding_of(fitter, best, place));
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (const Fit& rival : rival_fits(fitter, best, places[i])) {
      Finding finding = finding_of(fitter, rival, places[i]);
      finding.alternative_to = i;
      if (std::ranges::count(findings, finding.fault, &Finding::fault) == 0)
        findings.push_back(std::move(finding));
    }
  }
  add_unexplained(diagnosis, fitter, best);
}

}  // namespace fsi_analytic
