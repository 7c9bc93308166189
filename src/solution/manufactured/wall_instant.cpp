#include "solution/manufactured/wall_instant.hpp"

#include "solution/model.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

/// A(s) - A(Hi), without cancellation in a thin wall
double area_beyond(const Bulge& bulge, double s) {
  return (s - bulge.inner) * (bulge.tube ? (s + bulge.inner) / 2 : 1);
}

}  // namespace

ManufacturedWall::ManufacturedWall(const Bulge& bulge, const Range& reach, double time,
                                   Conventions conventions)
    : bulge_(bulge),
      reach_(reach),
      envelope_(envelope_at(bulge, time)),
      conventions_(conventions) {}

void ManufacturedWall::require_near(double undeformed) const {
  if (!(undeformed >= reach_.low && undeformed <= reach_.high))
    require_within(reach_, undeformed, Region::solid, bulge_.parameters.geometry);
}

ManufacturedWall::Place ManufacturedWall::deformed_place(const MeridianPoint& point) const {
  const Bulge& b = bulge_;
  const std::complex<double> along = turn_by(b.k * point.z);
  const Modes<double> modes = modes_of(envelope_[0], along);
  const double depth = (area_beyond(b, point.s) - b.inner_area * modes.bulge()) /
                       (b.wall_area * (1 + modes.thickening(b)));
  require_near(b.distance(b.inner_area + depth * b.wall_area));
  return {along, point.s, turn_by(2 * depth)};
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedWall::follow(
    std::size_t count, Places& __restrict places) const {
  const Bulge& b = bulge_;
  const std::complex<double> envelope = envelope_[0];
  PointBlock::Column beyond;
  for (std::size_t i = 0; i < count; ++i) beyond[i] = area_beyond(b, places.s[i]);
  for (std::size_t i = 0; i < count; ++i) {
    const std::complex<double> shear = turn_by(2 * beyond[i] / b.wall_area);
    const double g = places.z[i] + b.thickness * envelope.imag() * shear.imag();
    const std::complex<double> along = invert_stretch(b.k * g, envelope.real());
    places.along[0][i] = along.real();
    places.along[1][i] = along.imag();
    places.shear[0][i] = shear.real();
    places.shear[1][i] = shear.imag();
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Modes<double> modes = modes_of(envelope, {places.along[0][i], places.along[1][i]});
    places.s[i] = b.distance(b.area(places.s[i]) + b.inner_area * modes.bulge() +
                             beyond[i] * modes.thickening(b));
  }
}

void ManufacturedWall::fill(FieldSet wanted, PointBlock& block) const {
  if (conventions_.frame == Frame::current) {
    for (std::size_t i = 0; i < block.count; ++i) {
      const MeridianPoint point(bulge_.placement, block, i);
      fill_point(wanted, point, deformed_place(point));
    }
    return;
  }
  Places places;
  for (std::size_t i = 0; i < block.count; ++i) {
    const MeridianPoint point(bulge_.placement, block, i);
    require_near(point.s);
    places.z[i] = point.z;
    places.s[i] = point.s;
  }
  follow(block.count, places);
  for (std::size_t i = 0; i < block.count; ++i) {
    fill_point(wanted, MeridianPoint(bulge_.placement, block, i),
               {{places.along[0][i], places.along[1][i]},
                places.s[i],
                {places.shear[0][i], places.shear[1][i]}});
  }
}

}  // namespace fsi_analytic
