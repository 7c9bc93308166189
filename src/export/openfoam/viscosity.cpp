#include "export/openfoam/viscosity.hpp"

#include <numbers>

#include "solution/formula_laws.hpp"

namespace fsi_analytic {
namespace {

/// The viscosity far + (rest - far) (1 + (time rate)²)^((n - 1) / 2).
struct Carreau {
  [[nodiscard]] double at(double rate) const {
    return far + (rest - far) * std::pow(1 + time * time * rate * rate, (n - 1) / 2);
  }

  double rest;
  double far;
  double time;
  double n;
};

/// Returns the constants that a law has if it is Carreau's. With x as the square of the shear rate
/// and m = (n - 1) / 2, the ratio of its first two derivatives by x is (x + 1 / time²) / (m - 1).
/// That is a straight line, which two rates give.
Carreau fit_carreau(const Expression& law, double rate) {
  const auto ratio_at = [&](double own_rate) {
    const Derivatives<1> mu = law.at<1>({own_rate}, true);
    return 2 * own_rate * own_rate * mu.gradient[0] /
           (own_rate * mu.hessian[0][0] - mu.gradient[0]);
  };
  const double slope = (ratio_at(2 * rate) - ratio_at(rate)) / (3 * rate * rate);
  const double time_squared = 1 / (ratio_at(rate) / slope - rate * rate);
  const double m = 1 + 1 / slope;
  const double rest = law.at<1>({0}, false).value;
  const double drop =
      (law.at<1>({rate}, false).value - rest) / (std::pow(1 + time_squared * rate * rate, m) - 1);
  return {rest, rest - drop, std::sqrt(time_squared), 2 * m + 1};
}

}  // namespace

std::string foam_transport_model(const Model& model) {
  const Fluid& fluid = model.parameters.fluid;
  if (!fluid.viscosity_law)
    return fmt::format("transportModel Newtonian;\nnu {};\n", fluid.viscosity / fluid.density);

  // A case's law is known to be finite up to a shear rate of 100 omega.
  const Expression& law = fluid.viscosity_law->expression();
  const double omega = 2 * std::numbers::pi / model.family->period();
  constexpr int intervals = 4000;
  const Carreau carreau = fit_carreau(law, omega / 4);
  bool is_carreau = true;
  std::string table;
  for (int i = 0; i <= intervals; ++i) {
    const double rate = 100 * omega * std::pow(static_cast<double>(i) / intervals, 3);
    const double viscosity = law.at<1>({rate}, false).value;
    is_carreau &= std::abs(carreau.at(rate) - viscosity) <= 1e-9 * viscosity;
    table += fmt::format("    ({} {})\n", rate, viscosity / fluid.density);
  }
  if (!is_carreau)
    return fmt::format(
        "transportModel strainRateFunction;\nstrainRateFunctionCoeffs\n{{\n    function table\n    "
        "(\n{}    );\n}}\n",
        table);
  return fmt::format(
      "transportModel BirdCarreau;\nBirdCarreauCoeffs\n{{\n    nu0   {:.12g};\n    nuInf "
      "{:.12g};\n    k     {:.12g};\n    n     {:.12g};\n}}\n",
      carreau.rest / fluid.density, carreau.far / fluid.density, carreau.time, carreau.n);
}

}  // namespace fsi_analytic
