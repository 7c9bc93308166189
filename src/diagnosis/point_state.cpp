#include "diagnosis/point_state.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {

LocalFrame::LocalFrame(const Placement& placement, const Vec3& point)
    : z(placement.axial(point)),
      s(placement.distance(point)),
      curvature(placement.tube && s > 0 ? 1 / s : 0) {
  const Vec3 outwards = s > 0 ? placement.offset(point) / s : placement.transverse;
  angle = std::atan2(dot(outwards, placement.binormal), dot(outwards, placement.transverse));
  axes = {{placement.axis, outwards, cross(placement.axis, outwards)}};
}

void LocalFields::complete() {
  inverse = plus_identity(Matrix3{}, 1);
  if (is_geometrically_nonlinear(*parameters)) {
    // det (I + H) - 1 is the sum of the invariants of H, so that a small strain keeps its digits.
    const Matrix3 minors = cofactors(h);
    j_minus_1 = trace(h) + trace(minors) + dot(h.rows[0], minors.rows[0]);
    j = 1 + j_minus_1;
    inverse = scaled(1 / j, transposed(cofactors(plus_identity(h, 1))));
  }
  l = grad_v * inverse;
}

void set_body_forces(const Model& model, double time, std::span<const Vec3> points,
                     std::span<PointState> states) {
  if (states.empty() || !has_body_force(model.parameters)) return;
  const Region region = states[0].region;
  const double earlier = time - states[0].dt;
  // The fluid's force is a function of the deformed position, and the wall's of the undeformed one.
  const bool moves = region == Region::fluid && is_geometrically_nonlinear(model.parameters);
  const auto forces = [&](double when, const auto& displacement) {
    std::vector<Vec3> at(points.begin(), points.end());
    for (std::size_t i = 0; moves && i < at.size(); ++i) at[i] += displacement(i);
    std::vector<Vec3> values(at.size());
    model.at(region, when, {.frame = moves ? Frame::current : Frame::reference})
        ->evaluate(Field::body_force, at, flat(values));
    for (std::size_t i = 0; i < at.size(); ++i) values[i] = states[i].place.of(values[i]);
    return values;
  };
  const auto now = [&](std::size_t i) { return transposed(states[i].place.axes) * states[i].u; };
  const auto before = [&](std::size_t i) {
    return transposed(states[i].place.axes) * states[i].before.u;
  };
  const std::vector<Vec3> present = forces(time, now);
  const std::vector<Vec3> past = forces(earlier, before);
  for (std::size_t i = 0; i < states.size(); ++i) {
    states[i].body_force = present[i];
    states[i].before.body_force = states[i].earlier_force = past[i];
  }
  if (!moves) return;

  std::vector<Vec3> ours(points.size());
  model.at(region, time)->evaluate(Field::displacement, points, flat(ours));
  const std::vector<Vec3> earlier_here = forces(earlier, now);
  const std::vector<Vec3> at_rest = forces(time, [](std::size_t) { return Vec3{}; });
  const std::vector<Vec3> on_our_mesh = forces(time, [&](std::size_t i) { return ours[i]; });
  for (std::size_t i = 0; i < states.size(); ++i) {
    states[i].earlier_force = earlier_here[i];
    states[i].force_at_rest = at_rest[i];
    states[i].force_on_our_mesh = on_our_mesh[i];
  }
}

}  // namespace fsi_analytic
