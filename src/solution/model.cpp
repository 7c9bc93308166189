#include "solution/model.hpp"

#include <atomic>
#include <numbers>
#include <tuple>

#include "solution/manufactured/manufactured_family.hpp"
#include "solution/parameters.hpp"
#include "solution/peristaltic/peristaltic_family.hpp"
#include "solution/shear/shear_family.hpp"
#include "solution/wave/wave_family.hpp"

namespace fsi_analytic {
namespace {

/// The one place that names the families.
std::unique_ptr<const Family> make_family(const Parameters& parameters, Warnings& warnings) {
  if (parameters.manufactured) return std::make_unique<ManufacturedFamily>(parameters, warnings);
  if (parameters.peristaltic) return std::make_unique<PeristalticFamily>(parameters, warnings);
  if (parameters.wave) return std::make_unique<WaveFamily>(parameters);
  return std::make_unique<ShearFamily>(parameters, warnings);
}

std::uint64_t next_serial() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

struct KeptInstant {
  std::tuple<std::uint64_t, double, Region, Frame, StressForm> key;
  std::shared_ptr<const Instant> instant;
};

}  // namespace

Model::Model(const Parameters& given)
    : parameters(settled(given)),
      placement(parameters),
      family(make_family(parameters, warnings)),
      serial_(next_serial()) {}

std::shared_ptr<const Instant> Model::at(Region region, double time,
                                         Conventions conventions) const {
  if (!std::isfinite(time)) refuse("the time is {}; it must be finite", time);
  if (!is_geometrically_nonlinear(parameters)) conventions.frame = Frame::reference;

  thread_local std::array<KeptInstant, 12> kept;  // Both regions at the stages of a time step
  thread_local std::size_t oldest = 0;
  const std::tuple key(serial_, time, region, conventions.frame, conventions.stress_form);
  for (const KeptInstant& entry : kept) {
    if (entry.key == key) return entry.instant;
  }
  KeptInstant& entry = kept[oldest++ % kept.size()];
  entry = {key, family->at(region, time, conventions)};
  return entry.instant;
}

bool Model::interface_moves() const {
  return is_geometrically_nonlinear(parameters) && family->excursion().across > 0;
}

void Model::require_within_reach(Region region, double distance) const {
  require_within(family->reach(region), distance, region, parameters.geometry);
}

Vec3 Model::interface_normal(const Vec3& point, double time, Frame frame) const {
  const Vec3 outwards = unit(placement.offset(point));
  if (frame == Frame::reference || !is_geometrically_nonlinear(parameters)) return outwards;
  const double slope = family->cross_section(placement.axial(point), time).inner_slope;
  return (outwards - slope * placement.axis) / std::hypot(1.0, slope);
}

void require_within(const Range& reach, double distance, Region region, const Geometry& geometry) {
  if (reach.low <= distance && distance <= reach.high) return;
  const bool fluid = region == Region::fluid;
  refuse(
      "a point at distance {:.9g} from the axis is too far outside the {} ({} to {}) to continue "
      "its solution there",
      distance, name(region), fluid ? 0 : geometry.inner, fluid ? geometry.inner : geometry.outer);
}

std::vector<double> resolving_distances(const Family& family, Region region, double inner,
                                        double outer, int count) {
  const Wavenumbers k = family.wavenumbers(region);
  std::vector<double> distances;
  const auto spread = [&](double from, double to, int intervals) {
    for (int i = 0; i <= intervals; ++i)
      distances.push_back(std::lerp(from, to, static_cast<double>(i) / intervals));
  };
  if (region == Region::solid) {
    constexpr double most_copies = 20;  // Bounds the cost in a wall of thousands of waves.
    const double waves = k.across * (outer - inner) / (2 * std::numbers::pi);
    spread(inner, outer, count * static_cast<int>(std::min(1 + waves / 8, most_copies)));
    return distances;
  }
  constexpr double layer_depth = 25;  // Times 1/k; a boundary layer has decayed to 2e-8 there.
  spread(0, inner, count);
  for (const double wavenumber : {k.decay, k.across}) {
    if (const double layer = layer_depth / wavenumber; layer < inner)
      spread(inner - layer, inner, count);
  }
  std::ranges::sort(distances);
  distances.erase(std::unique(distances.begin(), distances.end()), distances.end());
  return distances;
}

}  // namespace fsi_analytic
