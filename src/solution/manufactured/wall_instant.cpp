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

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedWall::place_deformed(
    const MeridianBlock& __restrict points, Places& __restrict places) const {
  const Bulge& b = bulge_;
  const std::complex<double> envelope = envelope_[0];
  for (std::size_t i = 0, count = in_whole_packs(points.count); i < count; ++i) {
    const std::complex<double> along = turn_by(b.k * points.z[i]);
    const Modes<double> modes = modes_of(envelope, along);
    const double depth = (area_beyond(b, points.s[i]) - b.inner_area * modes.bulge()) /
                         (b.wall_area * (1 + modes.thickening(b)));
    places.s[i] = points.s[i];
    places.undeformed[i] = b.distance(b.inner_area + depth * b.wall_area);
    places.along.set(i, along);
    places.shear.set(i, turn_by(2 * depth));
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedWall::place_undeformed(
    const MeridianBlock& __restrict points, Places& __restrict places) const {
  const Bulge& b = bulge_;
  const std::complex<double> envelope = envelope_[0];
  const std::size_t count = in_whole_packs(points.count);
  PointBlock::Column beyond;
  for (std::size_t i = 0; i < count; ++i) beyond[i] = area_beyond(b, points.s[i]);
  for (std::size_t i = 0; i < count; ++i) places.shear.set(i, turn_by(2 * beyond[i] / b.wall_area));
  PointBlock::Column k_times_g{};
  for (std::size_t i = 0; i < count; ++i)
    k_times_g[i] = b.k * (points.z[i] + b.thickness * envelope.imag() * places.shear.imag[i]);
  invert_stretch(k_times_g, envelope.real(), count, places.along);
  for (std::size_t i = 0; i < count; ++i) {
    const Modes<double> modes = modes_of(envelope, places.along[i]);
    places.s[i] = b.distance(b.area(points.s[i]) + b.inner_area * modes.bulge() +
                             beyond[i] * modes.thickening(b));
    places.undeformed[i] = points.s[i];
  }
}

void ManufacturedWall::fill(FieldSet wanted, PointBlock& block) const {
  const MeridianBlock points(bulge_.placement, block);
  Places places;
  if (conventions_.frame == Frame::current) {
    place_deformed(points, places);
  } else {
    place_undeformed(points, places);
  }
  for (const double distance : std::span(places.undeformed).first(points.count)) {
    if (!(distance >= reach_.low && distance <= reach_.high))
      require_within(reach_, distance, Region::solid, bulge_.parameters.geometry);
  }
  for (std::size_t first = 0; first < points.count; first += lanes)
    fill_pack(wanted, points, places, first);
}

}  // namespace fsi_analytic
