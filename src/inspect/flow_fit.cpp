#include "inspect/flow_fit.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <complex>
#include <numbers>

#include "mesh/element/quadrature.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {
namespace {

/// Through the whole tube, or the whole channel per unit depth.
double flow_rate_at(const Model& model, double time) {
  static const Rule rule = gauss_rule(Shape::line, 13);
  const std::vector<double> edges =
      resolving_distances(*model.family, Region::fluid, model.parameters.geometry.inner,
                          model.parameters.geometry.outer, 40);
  const auto fluid = model.at(Region::fluid, time, {});
  double sum = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    for (std::size_t q = 0; q < rule.points.size(); ++q) {
      const double s = std::lerp(edges[i - 1], edges[i], rule.points[q][0]);
      const Vec3 point = model.placement.point(s, 0);
      Vec3 velocity;
      fluid->evaluate(Field::velocity, {&point, 1}, velocity);
      sum += rule.weights[q] * (edges[i] - edges[i - 1]) * dot(velocity, model.placement.axis) *
             (model.placement.tube ? 2 * std::numbers::pi * s : 2);
    }
  }
  return sum;
}

/// The complex flow rate that a unit pressure drop of harmonic n drives.
std::complex<double> admittance(Parameters parameters, int n) {
  parameters.pressure_gradient.harmonics = {{n, 1, 0}};
  const Model model(parameters);
  if (n == 0) return flow_rate_at(model, 0);
  return {flow_rate_at(model, 0), -flow_rate_at(model, model.family->period() / (4 * n))};
}

/// The highest harmonic of which no half cycle lies between two samples.
int highest_determined(const std::vector<double>& times, double period) {
  std::vector<double> phases(times.size());
  std::ranges::transform(times, phases.begin(),
                         [&](double time) { return std::fmod((time - times[0]) / period, 1.0); });
  std::ranges::sort(phases);
  double gap = 1 - phases.back();
  for (std::size_t i = 1; i < phases.size(); ++i) gap = std::max(gap, phases[i] - phases[i - 1]);
  return static_cast<int>((1 - 1e-9) / (2 * gap));
}

}  // namespace

double period_of(const Waveform& flow, bool last_repeats_first) {
  const double span = flow.times.back() - flow.times.front();
  return last_repeats_first ? span : span + span / static_cast<double>(flow.times.size() - 1);
}

bool is_closed(const Waveform& flow) {
  const auto [lowest, highest] = std::ranges::minmax(flow.values);
  return std::abs(flow.values.back() - flow.values[0]) <= 1e-6 * (highest - lowest);
}

FlowFit fit_flow_rate(const Waveform& flow, const Parameters& parameters,
                      std::optional<int> harmonics) {
  const double period = parameters.pressure_gradient.period;
  const int most = highest_determined(flow.times, period);
  if (most < 1)
    refuse("the samples leave out half of the period, {:g}; check its units and theirs", period);
  const int count = harmonics.value_or(std::min(10, most));
  if (count > most)
    refuse(
        "the samples are too far apart for {0} harmonics, which need every gap below {1:.3g}; "
        "add rows, or give --harmonics {2} or fewer",
        count, period / (2 * count), most);

  const Eigen::Map<const Eigen::VectorXd> rates(flow.values.data(), std::ssize(flow.values));
  const Eigen::Map<const Eigen::ArrayXd> times(flow.times.data(), rates.size());
  const double peak = rates.cwiseAbs().maxCoeff();
  if (peak == 0) refuse("the flow rate is zero throughout");
  Eigen::MatrixXd waves = Eigen::MatrixXd::Ones(rates.size(), 2 * count + 1);
  for (int n = 1; n <= count; ++n) {  // The real part of (a + i b) exp(i n w t)
    waves.col(2 * n - 1) = (2 * std::numbers::pi * n / period * times).cos();
    waves.col(2 * n) = -(2 * std::numbers::pi * n / period * times).sin();
  }
  const Eigen::VectorXd series = waves.householderQr().solve(rates);
  const Eigen::ArrayXd misfit = (waves * series - rates) / peak;

  FlowFit fit{{{0, series[0] / admittance(parameters, 0).real(), 0}},
              std::sqrt(misfit.square().mean()),
              misfit.abs().maxCoeff()};
  for (int n = 1; n <= count; ++n) {
    const std::complex<double> drop =
        std::complex(series[2 * n - 1], series[2 * n]) / admittance(parameters, n);
    fit.harmonics.push_back({n, std::abs(drop), std::arg(drop)});
  }
  return fit;
}

}  // namespace fsi_analytic
