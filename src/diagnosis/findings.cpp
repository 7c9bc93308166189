#include "diagnosis/findings.hpp"

namespace fsi_analytic {
namespace {

/// Returns the factor that one of a fit's faults stands for. Where two terms overlap, the fit has
/// a size a for the whole and b for the part. Lame's constant is the user's own, and has the factor
/// 1 + a + b. Any other part is given on top of the constant that it holds: (1 + a + b) / (1 + a).
Factor factor_in(const FaultFitter& fitter, const Fit& fit, Eigen::Index i) {
  const std::vector<Fault>& faults = fitter.table->faults;
  const Fault& fault = faults[fit.faults[i]];
  Eigen::VectorXd gradient = Eigen::VectorXd::Unit(fit.sizes.size(), i);
  double value = 1 + fit.sizes[i];
  for (Eigen::Index j = 0; j < fit.sizes.size(); ++j) {
    if (faults[fit.faults[j]].name != fault.part_of) continue;
    const double whole = 1 + fit.sizes[j];
    const bool is_constant = fault.name == "solid.lame";
    value = is_constant ? whole + fit.sizes[i] : 1 + fit.sizes[i] / whole;
    gradient[i] = is_constant ? 1 : 1 / whole;
    gradient[j] = is_constant ? 1 : -fit.sizes[i] / (whole * whole);
  }
  const double uncertainty = std::sqrt(gradient.dot(fit.covariance.lazyProduct(gradient)));
  return {fault.name, value, uncertainty, std::abs(value - 1) > fitter.noise.margin * uncertainty};
}

std::string describe_factor(double factor, double uncertainty) {
  const double accuracy = std::clamp(uncertainty, 0.02, 0.1);
  std::string state = std::abs(factor + 1) < accuracy ? "have the wrong sign" : "be off";
  if (std::abs(factor) < accuracy) {
    state = "be missing";
    factor = std::round(100 * factor) / 100 + 0.0;  // Adding zero turns -0 into 0.
  }
  // There are three digits, or two of the difference from 1 if that takes more.
  const int digits =
      std::clamp(2 - static_cast<int>(std::floor(std::log10(std::abs(factor - 1)))), 3, 8);
  return fmt::format(" seems to {}: its factor is {:.{}g} and should be 1", state, factor, digits);
}

/// Returns the share of the residual that one of a fit's faults removes. What two faults remove
/// together is divided in proportion to the misfit that is left without each.
double share_explained(const FaultFitter& fitter, const Fit& fit, std::size_t place) {
  const double removed = std::max(0.0, 1 - fitter.misfit(fit) / fitter.misfit(fitter.fit({})));
  if (fit.faults.size() == 1) return removed;
  const double without_it = fitter.misfit(fitter.fit({fit.faults[1 - place]}));
  return removed * without_it / (without_it + fitter.misfit(fitter.fit({fit.faults[place]})));
}

/// Returns nothing for a constant that turns out to be right, as Lame's can beside a wrong modulus.
std::optional<Finding> finding_of(const FaultFitter& fitter, const Fit& fit, std::size_t place) {
  const Fault& fault = fitter.table->faults[fit.faults[place]];
  const auto i = static_cast<Eigen::Index>(place);
  Finding finding{fault.name, fault.subject, fault.advice};
  finding.explained = share_explained(fitter, fit, place);
  if (fault.kind == FaultKind::factor) {
    const Factor factor = factor_in(fitter, fit, i);
    if (!factor.is_wrong) return std::nullopt;
    finding.factor = factor.value;
    finding.sentence += describe_factor(factor.value, factor.uncertainty);
  } else if (fault.kind == FaultKind::lag) {
    finding.steps = fit.sizes[i];
    finding.sentence += fmt::format(" seems to lag by {:.1f} of a time step", fit.sizes[i]);
  } else if (fault.kind == FaultKind::extra) {
    finding.sentence = fmt::format(fmt::runtime(fault.subject), fit.sizes[i]);
  }
  return finding;
}

/// Returns a fitter whose noise is at least what an explanation leaves, in each equation.
FaultFitter with_honest_noise(const FaultFitter& fitter, const Fit& fit) {
  Noise noise = fitter.noise;
  for (const Equation equation : fitter.table->functions.equations) {
    const double excess = std::max(0.0, fitter.signal(equation, fit.remainder) - 1);
    noise.sizes += excess * fitter.table->only_in(equation, fitter.noise.sizes);
  }
  return {*fitter.table, std::move(noise)};
}

/// A term's rival is related to it if it is a part of that term, such as dv/dt of the inertia.
bool has_unrelated_rival(const std::vector<Fault>& faults, const Explanation& explanation,
                         std::size_t place) {
  const std::vector<std::size_t>& found = explanation.fit.faults;
  return std::ranges::any_of(explanation.rivals[place], [&](const Fit& rival) {
    return std::ranges::any_of(rival.faults, [&](std::size_t other) {
      return std::ranges::count(found, other) == 0 &&
             faults[other].part_of != faults[found[place]].name;
    });
  });
}

}  // namespace

void add_findings(Diagnosis& diagnosis, const FaultFitter& fitter, const Explanation& explanation) {
  const Fit& best = explanation.fit;
  std::vector<std::size_t> places(best.faults.size());
  if (places.size() == 2)
    places[share_explained(fitter, best, 1) > share_explained(fitter, best, 0) ? 0 : 1] = 1;
  std::vector<Finding>& findings = diagnosis.findings;
  std::vector<std::size_t> named;
  for (const std::size_t place : places) {
    if (std::optional<Finding> finding = finding_of(fitter, best, place)) {
      findings.push_back(std::move(*finding));
      named.push_back(place);
    }
  }
  for (std::size_t i = 0; i < named.size(); ++i) {
    for (const Fit& rival : explanation.rivals[named[i]]) {
      for (std::size_t place = 0; place < rival.faults.size(); ++place) {
        std::optional<Finding> finding = finding_of(fitter, rival, place);
        if (!finding || std::ranges::count(findings, finding->fault, &Finding::fault) > 0) continue;
        finding->alternative_to = i;
        findings.push_back(std::move(*finding));
      }
    }
  }
  for (const Equation equation : explanation.failing)
    diagnosis.unexplained[equation] = fitter.table->share_of(equation, best.remainder);
}

void add_factors(Diagnosis& diagnosis, const FaultFitter& fitter, const Explanation& explanation) {
  constexpr double covered = 0.1;
  constexpr double worth_listing = 0.5;
  diagnosis.margin = fitter.noise.margin;
  const FaultFitter honest = with_honest_noise(fitter, explanation.fit);
  const std::vector<Fault>& faults = fitter.table->faults;
  std::vector<double> precisions;
  for (std::size_t i = 0; i < faults.size(); ++i) {
    std::vector<std::size_t> together = explanation.fit.faults;
    const bool was_found = std::ranges::count(together, i) > 0;
    if (!was_found) together.push_back(i);
    const auto place = std::ranges::find(together, i) - together.begin();
    Factor factor = factor_in(honest, honest.fit(together), place);
    const bool is_part_of_finding =
        std::ranges::count(diagnosis.findings, faults[i].part_of, &Finding::fault) > 0;
    // A factor is not measured if it takes up a part of some other fault's residual, or if another
    // fault fits as well in its place.
    if (was_found ? has_unrelated_rival(faults, explanation, place)
                  : !is_part_of_finding && (factor.is_wrong || !explanation.failing.empty())) {
      factor.uncertainty = std::max(factor.uncertainty, std::abs(factor.value - 1));
      factor.is_wrong = false;
    }
    if (faults[i].kind == FaultKind::factor &&
        (factor.uncertainty < worth_listing || factor.is_wrong))
      diagnosis.factors.push_back(factor);
    precisions.push_back(1 / factor.uncertainty);
  }
  std::ranges::stable_sort(diagnosis.factors, {}, [](const Factor& factor) {
    return std::pair(factor.name.starts_with("interface"), factor.name);
  });
  for (const auto& [name, precision] : strength_by_name(faults, precisions)) {
    if (1 / precision <= covered) diagnosis.covered.push_back(name);
  }
}

}  // namespace fsi_analytic
