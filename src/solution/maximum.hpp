#pragma once

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <vector>

namespace fsi_analytic {

/// The largest value of f at the increasing samples, refined between the neighbours of the best
/// few.
template <class Function>
double maximum(Function f, const std::vector<double>& samples) {
  constexpr std::size_t candidates = 4;  // Two peaks of almost equal height have two samples each.
  constexpr int bits = 20;               // Of the place, which gives twice as many of the value.
  std::vector<std::pair<double, std::size_t>> values(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) values[i] = {f(samples[i]), i};
  std::ranges::sort(values, std::greater());
  double best = values[0].first;
  for (std::size_t rank = 0; rank < candidates; ++rank) {
    const std::size_t i = values[rank].second;
    const double left = samples[i == 0 ? 0 : i - 1];
    const double right = samples[std::min(i + 1, samples.size() - 1)];
    const auto negated = [&](double share) { return -f(std::lerp(left, right, share)); };
    best = std::max(best, -boost::math::tools::brent_find_minima(negated, 0.0, 1.0, bits).second);
  }
  return best;
}

}  // namespace fsi_analytic
