#include "diagnosis/formula_faults.hpp"

#include "diagnosis/fit.hpp"

namespace fsi_analytic {
namespace {

/// The first stands for the constant, and is as good as a derivative.
constexpr std::array sampled_factors{1.001, 0.25, 0.45, 0.7, 1.45, 2.1, 3.0};

Formula with_factor(const Formula& formula, const std::string& constant, double factor) {
  Formula::Constants constants = formula.constants();
  constants[constant] *= factor;
  return {formula.kind(), formula.text(), constants};
}

Integrand change_per_factor(const Parameters& parameters, Region region,
                            const std::string& constant, double factor) {
  Parameters changed = parameters;
  std::optional<Formula>& formula =
      region == Region::fluid ? changed.fluid.viscosity_law : changed.solid.energy;
  formula = with_factor(*formula, constant, factor);
  return {region, [=](const PointState& x) {
            const auto stress = [&](const Parameters& of) {
              return region == Region::fluid ? pulled_back(x, viscous_stress(of.fluid, x.l))
                                             : elastic_stress(x, of.solid);
            };
            return Terms{.flux = scaled(1 / (factor - 1), stress(changed) - stress(*x.parameters))};
          }};
}

/// Returns the weights of Lagrange's polynomials in the logarithm of the factor.
Eigen::VectorXd weights_at(double factor) {
  const auto [least, most] = std::ranges::minmax(sampled_factors);
  Eigen::VectorXd weights = Eigen::VectorXd::Ones(sampled_factors.size());
  for (Eigen::Index i = 0; i < weights.size(); ++i) {
    for (const double other : sampled_factors) {
      if (other != sampled_factors[i])
        weights[i] *= std::log(std::clamp(factor, least, most) / other) /
                      std::log(sampled_factors[i] / other);
    }
  }
  return weights;
}

}  // namespace

std::vector<Fault> formula_faults(const Parameters& parameters) {
  std::vector<Fault> faults;
  for (const Region region : both_regions) {
    const bool is_fluid = region == Region::fluid;
    const std::optional<Formula>& formula =
        is_fluid ? parameters.fluid.viscosity_law : parameters.solid.energy;
    for (const auto& [constant, value] : formula ? formula->constants() : Formula::Constants{}) {
      for (const double factor : sampled_factors) {
        faults.push_back({fmt::format("{}.constants.{}", name(region), constant), FaultKind::factor,
                          fmt::format("The constant {} of the {}", constant,
                                      is_fluid ? "viscosity" : "wall's energy"),
                          "Compare the solver's formula with the case's. Codes differ in factors "
                          "of 2, and in the order of their constants.",
                          change_per_factor(parameters, region, constant, factor),
                          is_fluid ? "fluid.viscosity" : "solid.modulus", factor});
      }
    }
  }
  return faults;
}

void linearise_constants(ResidualTable& table, const Noise& noise) {
  constexpr int iterations = 12;
  for (std::size_t first = 0; first < table.faults.size(); ++first) {
    if (table.faults[first].exact_at != sampled_factors[0]) continue;
    auto columns =
        table.fault_changes.middleCols(static_cast<Eigen::Index>(first), sampled_factors.size());
    const Eigen::MatrixXd sampled = columns;
    columns.rightCols(columns.cols() - 1).setZero();
    double factor = 1;
    for (int i = 0; i < iterations; ++i) {
      const double fitted = 1 + FaultFitter(table, noise).fit({first}).sizes[0];
      if (!(std::abs(fitted - factor) > 1e-4)) break;
      factor = fitted;
      columns.col(0) = sampled.lazyProduct(weights_at(factor));
    }
    // Beyond the sampled factors, only a constant that enters linearly can be measured.
    const auto [least, most] = std::ranges::minmax(sampled_factors);
    const bool is_linear = (sampled.colwise() - sampled.col(0)).norm() <= 1e-6 * sampled.norm();
    if (is_linear || (least <= factor && factor <= most)) continue;
    table.faults[first].kind = FaultKind::extra;
    table.faults[first].subject +=
        factor > 1 ? fmt::format(" seems to be off by a factor of more than {}", most)
                   : fmt::format(" seems to be off by a factor of less than {}", least);
  }
}

}  // namespace fsi_analytic
