#include "solution/sampled_peaks.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <functional>
#include <numbers>
#include <numeric>

#include "solution/model.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

class PeakSearch {
 public:
  PeakSearch(const Family& family, const Parameters& parameters)
      : family_(family), parameters_(parameters), placement_(parameters) {}

  /// A function of the field's components, over the region or on its side of the interface.
  [[nodiscard]] double peak(Region region, Field field, bool on_interface,
                            const std::function<double(const Tensor&, double z, double t)>& size) {
    const Geometry& geometry = parameters_.geometry;
    const auto distances =
        on_interface ? std::vector{geometry.inner}
                     : resolving_distances(family_, region, geometry.inner, geometry.outer, 12);
    return largest(distances, [&](double z, double s, double t) {
      return size(value(region, Frame::reference, field, z, s, t), z, t);
    });
  }

  [[nodiscard]] double flow_rate(double z, double t) {
    const double edge = is_geometrically_nonlinear(parameters_) ? family_.cross_section(z, t).inner
                                                                : parameters_.geometry.inner;
    const auto through_ring = [&](double s) {
      const Tensor v = value(Region::fluid, Frame::current, Field::velocity, z, s, t);
      return (placement_.tube ? 2 * std::numbers::pi * s : 2) *
             dot({v[0], v[1], v[2]}, placement_.axis);
    };
    const std::vector<double> edges = resolving_distances(
        family_, Region::fluid, edge, edge, family_.wavenumbers(Region::fluid).decay > 0 ? 8 : 1);
    double sum = 0;
    for (std::size_t i = 1; i < edges.size(); ++i)
      sum += boost::math::quadrature::gauss<double, 7>::integrate(through_ring, edges[i - 1],
                                                                  edges[i]);
    return sum;
  }

  /// Of f(z, s, t): the best point of a grid, improved by ever smaller steps.
  [[nodiscard]] double largest(const std::vector<double>& distances,
                               const std::function<double(double, double, double)>& f) const {
    const double length = parameters_.geometry.length;
    std::pair<double, Vec3> best{-1, {}};  // At (z / length, index among the distances, t / period)
    const auto last = static_cast<double>(distances.size() - 1);
    const auto try_at = [&](Vec3 x) {
      x = {std::clamp(x[0], 0.0, 1.0), std::clamp(x[1], 0.0, last), x[2]};
      const auto below = static_cast<std::size_t>(x[1]);
      const double s =
          std::lerp(distances[below], distances[std::min(below + 1, distances.size() - 1)],
                    x[1] - std::floor(x[1]));
      const double found = f(x[0] * length, s, x[2] * family_.period());
      if (found > best.first) best = {found, x};
    };
    for (int t = 0; t < samples; ++t) {
      for (int z = 0; z <= samples; ++z) {
        for (std::size_t s = 0; s < distances.size(); ++s)
          try_at({1.0 * z / samples, static_cast<double>(s), 1.0 * t / samples});
      }
    }
    constexpr double finest = 1e-3;  // Of the grid's spacing, which leaves 1e-8 of the value
    for (double step = 0.5; step > finest;) {
      const double before = best.first;
      for (const double way : {-step, step}) {
        for (const Vec3& move :
             {Vec3{way / samples, 0, 0}, Vec3{0, way, 0}, Vec3{0, 0, way / samples}})
          try_at(best.second + move);
      }
      if (!(best.first > before * (1 + 1e-12))) step /= 2;
    }
    return best.first;
  }

  static constexpr int samples = 24;

 private:
  Tensor value(Region region, Frame frame, Field field, double z, double s, double t) {
    if (!instant_ || std::tie(region, frame, t) != key_) {
      instant_ = family_.at(region, t, {.frame = frame});
      key_ = {region, frame, t};
    }
    Tensor values{};
    instant_->evaluate(field, std::array<Vec3, 1>{placement_.point(s, z)},
                       std::span(values).first(components(field)));
    return values;
  }

  const Family& family_;
  const Parameters& parameters_;
  Placement placement_;
  std::unique_ptr<const Instant> instant_;
  std::tuple<Region, Frame, double> key_;
};

}  // namespace

Peaks sampled_peaks(const Family& family, const Parameters& parameters) {
  const Placement placement(parameters);
  const Vec3& axis = placement.axis;
  const Vec3& across = placement.transverse;
  const auto magnitude = [](const Tensor& t, double /*z*/, double /*time*/) {
    return std::sqrt(std::inner_product(t.begin(), t.end(), t.begin(), 0.0));
  };
  const auto shear = [&](const Tensor& t, double /*z*/, double /*time*/) {
    return std::abs(dot(axis, t * across) + dot(across, t * axis));
  };
  const auto along_interface = [&](const Tensor& stress, double z, double time) {
    double slope = 0;
    if (is_geometrically_nonlinear(parameters)) {
      Vec3 moved{};
      family.at(Region::fluid, time, {})
          ->evaluate(Field::displacement,
                     std::array<Vec3, 1>{placement.point(parameters.geometry.inner, z)}, moved);
      slope = family.cross_section(z + dot(moved, axis), time).inner_slope;
    }
    return std::abs(dot(axis + slope * across, stress * (across - slope * axis))) /
           (1 + slope * slope);
  };

  PeakSearch search(family, parameters);
  Peaks peaks{
      .velocity = search.peak(Region::fluid, Field::velocity, false, magnitude),
      .displacement = search.peak(Region::solid, Field::displacement, false, magnitude),
      .shear_strain = search.peak(Region::solid, Field::displacement_gradient, false, shear),
      .wall_shear_stress = search.peak(Region::fluid, Field::stress, true, along_interface),
      .flow_rate = search.largest(
          {0}, [&](double z, double /*s*/, double t) { return std::abs(search.flow_rate(z, t)); }),
      .mean_flow_rate = 0,
      .strain = search.peak(Region::solid, Field::displacement_gradient, false, magnitude)};
  for (int i = 0; i < PeakSearch::samples; ++i)
    peaks.mean_flow_rate +=
        search.flow_rate(0, family.period() * i / PeakSearch::samples) / PeakSearch::samples;
  if (std::abs(peaks.mean_flow_rate) < 1e-12 * peaks.flow_rate)
    peaks.mean_flow_rate = 0;  // Rounding
  return peaks;
}

}  // namespace fsi_analytic
