// The shares in this file are estimates, and docs/diagnose.md says how they were checked.
#include "diagnosis/explanation.hpp"

namespace fsi_analytic {
namespace {

/// Returns whether a fault's size stands above the noise, and is one that the fault can have.
bool has_credible_size(const FaultFitter& fitter, const Fit& fit, Eigen::Index i) {
  const double size = fit.sizes[i];
  const double uncertainty = std::sqrt(fit.covariance(i, i));
  if (!(std::abs(size) > fitter.noise.margin * uncertainty)) return false;
  constexpr double off_form = 0.1;
  constexpr Range lags{0.3, 2.3};
  switch (fitter.table->faults[fit.faults[i]].kind) {
    case FaultKind::form: return std::abs(size - 1) < off_form + uncertainty / 2;
    case FaultKind::lag: return lags.low < size && size < lags.high;
    default: return true;
  }
}

/// Returns the share of their own change that a fit's faults may leave, beside the noise. A factor
/// is exact. But a solver may have a variant of a wrong form, and a lag is only interpolated.
double slack_of(const FaultFitter& fitter, const Fit& fit) {
  constexpr double of_factor = 0.03;
  constexpr double of_others = 0.1;
  const bool is_exact =
      fit.faults.size() > 1 || fitter.table->faults[fit.faults[0]].kind == FaultKind::factor;
  return is_exact ? of_factor : of_others;
}

double misfit_beyond_slack(const FaultFitter& fitter, const Fit& fit) {
  double sum = 0;
  for (const Equation equation : fitter.table->functions.equations) {
    const double slack = slack_of(fitter, fit) * fitter.signal(equation, fit.change);
    sum = std::hypot(sum, std::max(0.0, fitter.misfit(fit, equation) - slack));
  }
  return sum;
}

bool is_convincing(const FaultFitter& fitter, const Fit& fit) {
  for (Eigen::Index i = 0; i < fit.sizes.size(); ++i) {
    if (!has_credible_size(fitter, fit, i)) return false;
  }
  // Any results satisfy a region's equation that has no term left.
  constexpr double least_left = 0.05;
  const ResidualTable& table = *fitter.table;
  for (const Equation equation : table.functions.equations) {
    if (!is_on_interface(equation) && fitter.scaling(fit, equation) < least_left) return false;
  }
  double strongest = 0;
  double largest = 0;
  for (const Equation equation : table.functions.equations) {
    strongest = std::max(strongest, fitter.signal(equation, fit.change));
    largest = std::max(largest, table.share_of(equation, fit.change));
  }
  // A faint residual is easily matched by chance, so most of it must go, however large the noise.
  // The more faults a fit has, the more easily it matches.
  const double most_left = fit.faults.size() > 1 ? 0.08 : 0.2;
  const double tolerated = std::min(0.6 * fitter.noise.margin, most_left * strongest);
  return std::ranges::all_of(table.functions.equations, [&](Equation equation) {
    constexpr double enters = 0.3;
    constexpr double side_effect = 0.05;  // A wrong solution is rougher, in all equations.
    const double change = fitter.signal(equation, fit.change);
    const double misfit = fitter.misfit(fit, equation);
    if (change > enters * strongest) return misfit < slack_of(fitter, fit) * change + tolerated;
    return misfit < slack_of(fitter, fit) * change + fitter.noise.margin ||
           table.share_of(equation, fit.remainder) < side_effect * largest;
  });
}

/// Returns the convincing fits among some sets of faults that are about as good as the best of
/// them. The data cannot rank those, so they keep their order.
std::vector<Fit> best_fits(const FaultFitter& fitter,
                           const std::vector<std::vector<std::size_t>>& sets) {
  constexpr double about_as_good = 1.3;
  constexpr double negligible_share = 0.005;  // Fits that leave less of the residual are all alike.
  std::vector<Fit> fits;
  double least = std::numeric_limits<double>::infinity();
  for (const std::vector<std::size_t>& faults : sets) {
    Fit fit = fitter.fit(faults);
    if (!is_convincing(fitter, fit)) continue;
    least = std::min(least, fitter.misfit(fit));
    fits.push_back(std::move(fit));
  }
  const double most = about_as_good * least + negligible_share * fitter.misfit(fitter.fit({}));
  std::erase_if(fits, [&](const Fit& fit) { return fitter.misfit(fit) > most; });
  return fits;
}

std::vector<Fit> best_singles(const FaultFitter& fitter) {
  std::vector<std::vector<std::size_t>> sets(fitter.table->faults.size());
  for (std::size_t a = 0; a < sets.size(); ++a) sets[a] = {a};
  return best_fits(fitter, sets);
}

std::vector<Fit> best_pairs(const FaultFitter& fitter) {
  const std::vector<Fault>& faults = fitter.table->faults;
  std::vector<std::vector<std::size_t>> sets;
  for (std::size_t a = 0; a < faults.size(); ++a) {
    for (std::size_t b = a + 1; b < faults.size(); ++b) {
      // A formula's constants say all that a factor on the whole formula could add to one of them.
      if (faults[a].name != faults[b].name &&
          !(faults[b].exact_at && faults[b].part_of == faults[a].name))
        sets.push_back({a, b});
    }
  }
  return best_fits(fitter, sets);
}

/// Takes the first fit. Those that differ from it in one fault are that fault's rivals.
Explanation explanation_by(const std::vector<Fit>& fits) {
  const std::vector<std::size_t>& faults = fits[0].faults;
  Explanation explanation{fits[0], std::vector<std::vector<Fit>>(faults.size())};
  for (const Fit& other : std::span(fits).subspan(1)) {
    const auto is_lacking = [&](std::size_t fault) {
      return std::ranges::count(other.faults, fault) == 0;
    };
    explanation.rivals[std::ranges::find_if(faults, is_lacking) - faults.begin()].push_back(other);
  }
  return explanation;
}

}  // namespace

std::vector<Equation> seats_of(const ResidualTable& table, const Eigen::VectorXd& residual,
                               std::vector<Equation> failing) {
  // A fault makes the solution rough, and so leaves a little in the other equations too.
  constexpr double side_effect = 1.0 / 3;
  double worst = 0;
  for (const Equation equation : failing)
    worst = std::max(worst, table.share_of(equation, residual));
  std::erase_if(failing, [&](Equation equation) {
    return table.share_of(equation, residual) < side_effect * worst;
  });
  // The test functions of the load reach into both regions, and pick up what fails inside them.
  constexpr double picked_up = 10;
  if (std::ranges::any_of(both_regions, [&](Region region) {
        return std::ranges::count(failing, momentum_of(region)) > 0 &&
               table.size_in(Equation::interface_load, residual) <
                   picked_up * table.size_in(momentum_of(region), residual);
      }))
    std::erase(failing, Equation::interface_load);
  return failing;
}

Explanation explain(const FaultFitter& fitter) {
  Explanation faultless{fitter.fit({})};
  if (fitter.misfit(faultless.fit) < fitter.noise.margin / 2) return faultless;
  const std::vector<Fit> singles = best_singles(fitter);
  // Two faults are preferred only where each one alone leaves more than the noise.
  double left_by_one = std::numeric_limits<double>::infinity();
  for (std::size_t a = 0; a < fitter.table->faults.size(); ++a)
    left_by_one = std::min(left_by_one, fitter.misfit(fitter.fit({a})));
  if (!singles.empty())
    left_by_one = std::min(left_by_one, misfit_beyond_slack(fitter, singles[0]));
  if (left_by_one > fitter.noise.margin / 2) {
    constexpr double clearly_better = 0.45;
    const std::vector<Fit> pairs = best_pairs(fitter);
    if (!pairs.empty() && fitter.misfit(pairs[0]) < clearly_better * left_by_one)
      return explanation_by(pairs);
  }
  if (!singles.empty()) return explanation_by(singles);

  // An allowance that fits one equation may leave a remainder in another, which had no residual.
  const auto is_within = [&](double margin) {
    return [&, margin](Equation equation) {
      return std::min(fitter.misfit(faultless.fit, equation),
                      fitter.signal(equation, fitter.table->residual)) <= margin;
    };
  };
  // An equation that nearly fails may be the cause of a smaller residual in another.
  std::vector<Equation> suspects = fitter.table->functions.equations;
  std::erase_if(suspects, is_within(fitter.noise.margin * 2 / 3));
  faultless.failing = seats_of(*fitter.table, faultless.fit.remainder, suspects);
  std::erase_if(faultless.failing, is_within(fitter.noise.margin_of_place));
  return faultless;
}

}  // namespace fsi_analytic
