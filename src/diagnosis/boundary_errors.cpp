#include "diagnosis/boundary_errors.hpp"

#include <numbers>

namespace fsi_analytic {

BoundaryErrors::BoundaryErrors(const RegionSpan& span) : span_(span) {
  for (auto* errors : {&motion, &traction}) errors->fill({Series(modes), Series(modes)});
}

// The test function is n² sin(m pi t). Here t runs from 0 to 1 along the boundary, and n from 0 on
// the opposite side of the region to 1 on the boundary.
void BoundaryErrors::add(const PointStates& states) {
  const PointState& found = states.found;
  const LocalFrame& place = found.place;
  const auto momentum = found.region == Region::fluid ? fluid_momentum : wall_momentum;
  const Terms imbalance = momentum(found) - momentum(states.interpolant);
  const Vec3 error = motion_in(found).first - motion_in(states.interpolant).first;
  const Matrix3 error_gradient = motion_in(found).second - motion_in(states.interpolant).second;
  motion_square += found.volume * dot(error, error);
  stress_square += found.volume * std::pow(frobenius_norm(imbalance.flux), 2);
  volume += found.volume;

  const std::array widths{span_.along.width(), span_.across.width()};
  const std::array position{(place.z - span_.along.low) / widths[axial],
                            (place.s - span_.across.low) / widths[radial]};
  for (const Place side : {Place::inlet, Place::outlet, Place::interface, Place::wall}) {
    const Direction normal = side <= Place::outlet ? axial : radial;
    const Direction tangent = normal == axial ? radial : axial;
    const bool is_low =
        side == Place::inlet || (side == Place::interface && found.region == Region::solid);
    const double n = is_low ? 1 - position[normal] : position[normal];
    const double outwards = is_low ? -1 : 1;
    const Terms outflow = outwards * through_boundary(place, normal, error, error_gradient);
    // The boundary's area is the region's volume over this width, and a sine's mean square is 1/2.
    const double weight = 2 * found.volume * widths[normal];
    for (int m = 0; m < modes; ++m) {
      const double k = (m + 1) * std::numbers::pi;
      const double sine = std::sin(k * position[tangent]);
      Vec3 gradient{};
      gradient[normal] = outwards * 2 * n * sine / widths[normal];
      gradient[tangent] = n * n * k * std::cos(k * position[tangent]) / widths[tangent];
      for (const Direction i : {axial, radial}) {
        motion[slot(side)][i][m] += weight * tested(outflow, place, i, n * n * sine, gradient);
        traction[slot(side)][i][m] += weight * tested(imbalance, place, i, n * n * sine, gradient);
      }
    }
  }
}

void BoundaryErrors::append(const BoundaryErrors& later) {
  for (std::size_t side = 0; side < motion.size(); ++side) {
    for (const Direction i : {axial, radial}) {
      std::ranges::copy(later.motion[side][i], std::back_inserter(motion[side][i]));
      std::ranges::copy(later.traction[side][i], std::back_inserter(traction[side][i]));
    }
  }
  motion_square += later.motion_square;
  stress_square += later.stress_square;
  volume += later.volume;
}

}  // namespace fsi_analytic
