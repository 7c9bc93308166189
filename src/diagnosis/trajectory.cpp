#include "diagnosis/trajectory.hpp"

#include <numbers>

namespace fsi_analytic {
namespace {

/// Returns a derivative at `time` of the polynomial through some values. The weight of value i is
/// that derivative of Lagrange's polynomial Π (t - t_j) / (t_i - t_j), whose factors are taken in
/// one at a time by Leibniz's rule: ((t - t_j) f)⁽ⁿ⁾ = (t - t_j) f⁽ⁿ⁾ + n f⁽ⁿ⁻¹⁾.
SiteValues interpolate(std::span<const double> times, std::span<const SiteValues> values,
                       double time, int order) {
  SiteValues sum(values[0].size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    std::array<double, 3> f{1};
    for (std::size_t j = 0; j < times.size(); ++j) {
      for (int n = order; n >= 0 && j != i; --n)
        f[n] = ((time - times[j]) * f[n] + (n > 0 ? n * f[n - 1] : 0)) / (times[i] - times[j]);
    }
    sum += f[order] * values[i];
  }
  return sum;
}

SiteValues as_values(const std::vector<Vec3>& points) {
  return {points.data()->data(), 3 * points.size()};
}

}  // namespace

double highest_frequency(const Model& model) {
  return 2 * std::numbers::pi * std::max(model.family->highest_harmonic(), 1) /
         model.family->period();
}

Trajectory::Trajectory(const RunFields& fields, const History& history)
    : run_(&fields.run),
      history_(&history),
      undeformed_(fields.samplers.at(history.quantity).sites()) {
  for (std::size_t i = 0; i < history.times.size(); ++i) {
    const SiteValues positions = as_values(history.sites[i]);
    drifts_.emplace_back(positions - as_values(undeformed_) - our_mesh_motion(history.times[i]));
    errors_.emplace_back(SiteValues(history.values[i].data(), history.values[i].size()) -
                         exact_at(history.times[i], positions));
  }
}

SiteValues Trajectory::values(Version which, double time, int order) const {
  const auto exact = [&](double when) {
    return exact_at(when, as_values(undeformed_) + displacement_of_sites(when));
  };
  SiteValues result = differentiate(exact, time, order);
  const std::size_t skipped = which == Version::rough && errors_.size() > 1 ? 1 : 0;
  if (which != Version::interpolant) {
    result += interpolate(std::span(history_->times).subspan(skipped),
                          std::span(errors_).subspan(skipped), time, order);
  }
  return result;
}

SiteValues Trajectory::displacement_of_sites(double time, int order) const {
  return differentiate([this](double when) { return our_mesh_motion(when); }, time, order) +
         interpolate(history_->times, drifts_, time, order);
}

SiteValues Trajectory::exact_at(double time, const SiteValues& positions) const {
  const QuantityTraits& quantity = traits(history_->quantity);
  const Frame frame = quantity.region() == Region::fluid ? Frame::current : Frame::reference;
  std::vector<Vec3> points(undeformed_.size());
  std::ranges::copy(positions, flat(points).begin());
  SiteValues values(points.size() * quantity.components);
  run_->model()
      .at(quantity.region(), time, {frame, run_->options.stress_form})
      ->evaluate(quantity.field, points, {std::begin(values), values.size()});
  return values;
}

SiteValues Trajectory::our_mesh_motion(double time) const {
  SiteValues motion(3 * undeformed_.size());
  if (traits(history_->quantity).region() == Region::fluid && run_->model().interface_moves()) {
    run_->model()
        .at(Region::fluid, time)
        ->evaluate(Field::displacement, undeformed_, {std::begin(motion), motion.size()});
  }
  return motion;
}

SiteValues Trajectory::differentiate(const std::function<SiteValues(double)>& smooth, double time,
                                     int order) const {
  if (order == 0) return smooth(time);
  // At this phase, truncation and rounding each cost a second derivative about 1e-8 of its size.
  constexpr double phase = 3e-4;
  const double moment = phase / highest_frequency(run_->model());
  const std::array times{time - moment, time, time + moment};
  const std::array values{smooth(times[0]), smooth(times[1]), smooth(times[2])};
  return interpolate(times, values, time, order);
}

}  // namespace fsi_analytic
