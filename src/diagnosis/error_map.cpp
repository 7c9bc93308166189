#include "diagnosis/error_map.hpp"

#include <cmath>

namespace fsi_analytic {

void ErrorMap::add(const PointPair& point, const RegionSpan& span) {
  constexpr double band = 0.1;
  const PointState& state = point.found;
  const double along = (state.place.z - span.along.low) / span.along.width();
  const double across = (state.place.s - span.across.low) / span.across.width();
  const bool fluid = state.region == Region::fluid;
  const std::array is_near{along<band, along> 1 - band, fluid ? across > 1 - band : across < band,
                           !fluid && across > 1 - band};
  const auto count_in = [&](Zone& zone) {
    zone = {zone.volume + state.volume, zone.error + state.volume * point.error};
  };
  count_in(whole_);
  for (std::size_t place = 0; place < near_.size(); ++place) {
    if (is_near[place]) count_in(near_[place]);
  }
  interpolation_error_ += state.volume * point.interpolation_error;
  exact_ += state.volume * point.exact;
}

void ErrorMap::add(const ErrorMap& other) {
  const auto join = [](Zone& zone, const Zone& more) {
    zone = {zone.volume + more.volume, zone.error + more.error};
  };
  join(whole_, other.whole_);
  for (std::size_t place = 0; place < near_.size(); ++place) join(near_[place], other.near_[place]);
  interpolation_error_ += other.interpolation_error_;
  exact_ += other.exact_;
}

double ErrorMap::relative_error() const {
  return exact_ > 0 ? std::sqrt(whole_.error / exact_) : 0;
}

double ErrorMap::relative_interpolation_error() const {
  return exact_ > 0 ? std::sqrt(interpolation_error_ / exact_) : 0;
}

std::pair<std::string, double> ErrorMap::worst_boundary(Region region) const {
  std::pair<std::string, double> worst{"", 0};
  for (std::size_t place = 0; place < near_.size(); ++place) {
    const double ratio =
        std::sqrt(near_[place].error / near_[place].volume / (whole_.error / whole_.volume));
    if (ratio > worst.second) worst = {Boundary{region, static_cast<Place>(place)}.name(), ratio};
  }
  return worst;
}

}  // namespace fsi_analytic
