#include "diagnosis/culprits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fsi_analytic {
namespace {

constexpr double least_signal = 1;         ///< Times the noise, for a residual to be looked into
constexpr double least_failure = 6;        ///< Times the noise, for an equation to be said to fail
constexpr double most_unexplained = 0.42;  ///< Of it; faults outside the table leave over 0.6.
constexpr double least_factor = 0.01;      ///< A factor that is nearer to 1 is not worth a word.

/// A time scheme's error is known only by its leading terms.
double noise_in(const Fit& fit) { return 1 + 0.1 * fit.scheme; }

class Inquiry {
 public:
  Inquiry(const ResidualTable& table, const FaultFitter& fitter)
      : table_(table),
        fitter_(fitter),
        innocent_(fitter.fit({})),
        visible_(fitter.visible_faults()) {}

  /// Without any fault if none convinces.
  [[nodiscard]] Fit best_fit() const {
    Fit single = innocent_;
    Fit pair = innocent_;
    for (const Eigen::Index a : visible_) {
      if (Fit fit = fitter_.fit({a}); fit.misfit() < single.misfit()) single = std::move(fit);
      for (const Eigen::Index b : visible_) {
        if (b <= a || table_.faults[a].subject == table_.faults[b].subject) continue;
        if (Fit fit = fitter_.fit({a, b}); fit.misfit() < pair.misfit()) pair = std::move(fit);
      }
    }
    if (convinces(pair, single)) return pair;
    return convinces(single, innocent_) ? single : innocent_;
  }

  /// The share of the residual that one of a fit's faults removes.
  [[nodiscard]] double explained(const Fit& fit, std::size_t place) const {
    double all = 0;
    for (std::size_t i = 0; i < fit.faults.size(); ++i) all += without(fit, i).misfit();
    return (1 - fit.misfit() / innocent_.misfit()) * without(fit, place).misfit() / all;
  }

  /// The fits that are about as good with another fault in this one's place.
  [[nodiscard]] std::vector<Fit> rivals(const Fit& fit, std::size_t place) const {
    constexpr double about_as_good = 1.3;
    std::vector<Fit> found;
    for (const Eigen::Index other : visible_) {
      if (std::ranges::count(fit.faults, other) > 0) continue;
      std::vector<Eigen::Index> faults = fit.faults;
      faults[place] = other;
      if (Fit rival = fitter_.fit(faults);
          rival.misfit() < about_as_good * fit.misfit() + 0.01 * innocent_.misfit())
        found.push_back(std::move(rival));
    }
    std::ranges::sort(found, {}, &Fit::misfit);
    return found;
  }

 private:
  [[nodiscard]] Fit without(const Fit& fit, std::size_t place) const {
    std::vector<Eigen::Index> faults = fit.faults;
    faults.erase(faults.begin() + static_cast<std::ptrdiff_t>(place));
    return fitter_.fit(faults);
  }

  /// Against the best fit with one fault less.
  [[nodiscard]] bool convinces(const Fit& fit, const Fit& simpler) const {
    if (fit.faults.empty()) return false;
    const double smallest =
        std::abs(std::ranges::min(fit.sizes, {}, [](double size) { return std::abs(size); }));
    const double signal = simpler.worst_misfit() / noise_in(fit);
    const double left = fit.misfit() / simpler.misfit();
    if (smallest >= least_factor && signal > least_signal && left < most_unexplained) return true;
    // The noise is overrated where a solver errs just as the interpolant does, as with cell data.
    // A faint signal then counts, if a large fault explains nearly all of it.
    return smallest >= 4 * least_factor && signal > least_signal / 20 &&
           left < most_unexplained / 4;
  }

  const ResidualTable& table_;
  const FaultFitter& fitter_;
  Fit innocent_;
  std::vector<Eigen::Index> visible_;
};

Finding finding_of(const Fault& fault, double size, double explained) {
  Finding finding{fault.name, std::nullopt, explained, fault.subject, fault.advice, std::nullopt};
  if (fault.kind != FaultKind::factor) return finding;
  const double factor = 1 + size;
  constexpr double near = 0.05;
  std::string state = "be off";
  if (std::abs(factor) < near) state = "be missing";
  if (std::abs(factor + 1) < near) state = "have the wrong sign";
  finding.factor = factor;
  finding.sentence +=
      fmt::format(" seems to {}: its factor is {:.3g} and should be 1", state,
                  std::abs(factor) < near ? std::round(1000 * factor) / 1000 + 0.0 : factor);
  return finding;
}

}  // namespace

std::string public_name(Equation equation) {
  return std::array{"fluid.momentum", "fluid.continuity", "solid.momentum",
                    "solid.momentum", "interface",        "interface"}[slot(equation)];
}

void name_culprits(Diagnosis& diagnosis, const ResidualTable& table, const FaultFitter& fitter) {
  const Inquiry inquiry(table, fitter);
  const Fit best = inquiry.best_fit();
  std::vector<std::size_t> places(best.faults.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::sort(places, std::greater(),
                    [&](std::size_t place) { return inquiry.explained(best, place); });
  std::vector<Finding>& findings = diagnosis.findings;
  for (const std::size_t place : places)
    findings.push_back(finding_of(table.faults[best.faults[place]], best.sizes[place],
                                  inquiry.explained(best, place)));
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (const Fit& rival : inquiry.rivals(best, places[i])) {
      const Fault& fault = table.faults[rival.faults[places[i]]];
      if (std::ranges::count(findings, fault.name, &Finding::fault) > 0) continue;
      findings
          .emplace_back(
              finding_of(fault, rival.sizes[places[i]], inquiry.explained(rival, places[i])))
          .alternative_to = i;
    }
  }

  // A fault's side effects raise the noise, so after a finding only a large remainder counts.
  const double failing =
      best.faults.empty() ? least_failure : 0.2 * fitter.fit({}).misfit() + least_failure;
  constexpr double least_share = 2e-3;  // Of an equation's terms
  for (std::size_t i = 0; i < equation_count; ++i) {
    const auto equation = static_cast<Equation>(i);
    const double share = fitter.relative_misfit(best, equation);
    if (ResidualTable::size_in(equation, best.left) < failing * noise_in(best) ||
        share < least_share)
      continue;
    double& worst = diagnosis.unexplained[public_name(equation)];
    worst = std::max(worst, share);
  }
}

}  // namespace fsi_analytic
