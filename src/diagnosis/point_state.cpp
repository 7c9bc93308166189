#include "diagnosis/point_state.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// Expands det (I + H) - 1, so that a small strain keeps its digits.
double j_minus_1_of(const Tensor2& h) {
  const double in_plane = h.zz + h.ss + h.zz * h.ss - h.zs * h.sz;
  return in_plane + h.hoop + in_plane * h.hoop;
}

/// Returns what a region passes to the other. The wall passes its velocity. The fluid passes its
/// load, which is its momentum balance against a test function that spans the interface.
Terms passed_on(const PointState& state, const PointBlock& exact, std::size_t i) {
  const Meridian& place = state.place;
  if (state.region == Region::solid)
    return on_interface(place, place.of(vector_in(exact, Field::velocity, i)),
                        place.of(tensor_in(exact, Field::velocity_gradient, i)));
  const Parameters& parameters = *state.parameters;
  const double j =
      is_geometrically_nonlinear(parameters)
          ? 1 + j_minus_1_of(place.of(tensor_in(exact, Field::displacement_gradient, i)))
          : 1;
  const Vec3 force = inertia(parameters, Region::fluid) * vector_in(exact, Field::acceleration, i) -
                     vector_in(exact, Field::body_force, i);
  return {j * place.of(force), place.of(tensor_in(exact, Field::piola_stress, i))};
}

}  // namespace

Meridian::Meridian(const Placement& placement, const Vec3& point)
    : z(placement.axial(point)),
      s(placement.distance(point)),
      curvature(placement.tube && s > 0 ? 1 / s : 0) {
  const Vec3 radial = s > 0 ? placement.offset(point) / s : placement.transverse;
  axes = {placement.axis, radial, cross(placement.axis, radial)};
}

Tensor2 Meridian::of(const Tensor& t) const {
  const Vector2 along = of(t * axes[0]);
  const Vector2 across = of(t * axes[1]);
  return {along.z, across.z, along.s, across.s, dot(axes[2], t * axes[2])};
}

void PointState::complete() {
  inverse = {1, 0, 0, 1, 1};
  if (is_geometrically_nonlinear(*parameters)) {
    j_minus_1 = j_minus_1_of(h);
    j = 1 + j_minus_1;
    // undeformed_gradient(K) is (I - K)⁻¹ - I, so K = -H gives F⁻¹ - I.
    inverse = plus_identity(undeformed_gradient(scaled(-1.0, h)), 1.0);
  }
  l = grad_v * inverse;
}

Terms on_interface(const Meridian& place, const Vector2& v, const Tensor2& grad_v) {
  return {Vector2{grad_v.zs, grad_v.ss} + place.curvature * v, {.zs = v.z, .ss = v.s}};
}

void set_lags(const Model& model, double time, double dt, std::span<const Vec3> points,
              std::span<PointState> states) {
  if (states.empty()) return;
  const Region region = states[0].region;
  const FieldSet wanted = region == Region::solid
                              ? FieldSet{Field::velocity, Field::velocity_gradient}
                              : FieldSet{Field::acceleration, Field::body_force,
                                         Field::piola_stress, Field::displacement_gradient};
  PointBlock block;
  for (std::size_t first = 0; first < points.size(); first += PointBlock::capacity) {
    for (const auto& [when, sign] : {std::pair(time - dt, 1.0), {time, -1.0}}) {
      block.set_points(
          points.subspan(first, std::min(PointBlock::capacity, points.size() - first)));
      model.at(region, when)->fill(wanted, block);
      for (std::size_t i = 0; i < block.count; ++i) {
        PointState& state = states[first + i];
        state.lag = state.lag + sign * passed_on(state, block, i);
      }
    }
  }
}

Vec3 vector_in(const PointBlock& block, Field field, std::size_t i) {
  return {block[field][0][i], block[field][1][i], block[field][2][i]};
}

Tensor tensor_in(const PointBlock& block, Field field, std::size_t i) {
  Tensor t{};
  for (std::size_t k = 0; k < t.size(); ++k) t[k] = block[field][k][i];
  return t;
}

}  // namespace fsi_analytic
