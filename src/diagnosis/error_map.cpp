#include "diagnosis/error_map.hpp"

#include "domain/boundaries.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

void ErrorMap::add(const PointState& point, const RegionSpan& span, const ErrorIntegrals& share) {
  constexpr double band = 0.1;  // This share of a region holds quadrature points on a coarse mesh.
  const double along = (point.place.z - span.along.low) / span.along.width();
  const double across = (point.place.s - span.across.low) / span.across.width();
  const bool is_fluid = point.region == Region::fluid;
  whole.add(share);
  if (along < band) bands[slot(Place::inlet)].add(share);
  if (along > 1 - band) bands[slot(Place::outlet)].add(share);
  if (across < band && !is_fluid) bands[slot(Place::interface)].add(share);
  if (across > 1 - band) bands[slot(is_fluid ? Place::interface : Place::wall)].add(share);
}

void ErrorMap::add(const ErrorMap& other) {
  whole.add(other.whole);
  for (std::size_t place = 0; place < bands.size(); ++place) bands[place].add(other.bands[place]);
}

std::pair<std::string, double> ErrorMap::worst_boundary(Region region) const {
  std::pair<std::string, double> worst{"", 0};
  for (std::size_t place = 0; place < bands.size(); ++place) {
    const double ratio =
        std::sqrt(bands[place].error / bands[place].volume / (whole.error / whole.volume));
    if (ratio > worst.second) worst = {Boundary{region, static_cast<Place>(place)}.name(), ratio};
  }
  return worst;
}

}  // namespace fsi_analytic
