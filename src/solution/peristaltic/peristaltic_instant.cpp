#include "solution/peristaltic/peristaltic_instant.hpp"

#include "solution/model.hpp"

namespace fsi_analytic {
namespace {

constexpr FieldSet gradients{Field::velocity_gradient, Field::displacement_gradient,
                             Field::pressure_gradient};

/// Turns the columns of a table into the wanted fields. The body force, which is last, is zero.
FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void set_fields(const MeridianBlock& points,
                                                         FieldSet wanted,
                                                         const PointBlock::Column* __restrict in) {
  for (std::size_t f = 0; f < field_components.size(); ++f) {
    const auto field = static_cast<Field>(f);
    if (!wanted.has(field)) continue;
    if (field == Field::body_force) {
      points.set(field, [](std::size_t) { return MeridianVector<double>{}; });
    } else if (field_components[f] == 1) {
      points.set(field, [=](std::size_t i) { return in[0][i]; });
      in += 1;
    } else if (field_components[f] == 3) {
      points.set(field, [=](std::size_t i) { return MeridianVector<double>{in[0][i], in[1][i]}; });
      in += 2;
    } else {
      points.set(field, [=](std::size_t i) {
        return MeridianTensor<double>{in[0][i], in[1][i], in[2][i], in[3][i], in[4][i]};
      });
      in += 5;
    }
  }
}

}  // namespace

const PatchTable& PeristalticTables::of(Region region, FieldSet fields,
                                        Conventions conventions) const {
  if (!fields.meets(gradients)) conventions.frame = Frame::reference;
  if (!fields.meets({Field::pressure, Field::pressure_gradient})) conventions.stress_form = {};
  return tables_.get({region, fields, conventions.frame, conventions.stress_form}, [&] {
    std::vector<GridField> values;
    for (std::size_t f = 0; f < slot(Field::body_force); ++f) {
      if (const auto field = static_cast<Field>(f); fields.has(field))
        values.push_back(solution.fields.field(region, field, conventions));
    }
    return PatchTable(solution.fields.grid, region, values);
  });
}

PeristalticInstant::PeristalticInstant(const Parameters& parameters,
                                       const PeristalticTables& tables, Region region,
                                       const Range& reach, double phase, Conventions conventions)
    : parameters_(parameters),
      tables_(tables),
      placement_(parameters),
      region_(region),
      reach_(reach),
      k_(2 * std::numbers::pi / wavelength_of(parameters)),
      phase_(phase),
      conventions_(conventions) {}

// Newton's method solves X + u(X) = x. A point that it cannot place is out of reach.
void PeristalticInstant::undeform_wall(MeridianBlock& points) const {
  constexpr int most_steps = 40;
  const PatchTable& displacement = tables_.of(Region::solid, {Field::displacement});
  const PatchTable& gradient = tables_.of(Region::solid, {Field::displacement_gradient});
  const double thickness = parameters_.geometry.outer - parameters_.geometry.inner;
  for (std::size_t i = 0; i < points.count; ++i) {
    MeridianVector<double> back;  // X - x
    double miss = thickness;
    // The method converges quadratically, so a step of this size leaves only rounding.
    for (int step = 0; miss > 1e-9 * thickness; ++step) {
      const auto [phase, distance] = std::pair(points.z[i] + k_ * back.z, points.s[i] + back.s);
      const Pack::Vector u = displacement.at(phase, distance).lane;
      const Pack::Vector h = gradient.at(phase, distance).lane;
      const MeridianTensor<double> f{1 + h[0], h[1], h[2], 1 + h[3], 1};
      const MeridianTensor<double> cofactor = cofactors(f);
      const MeridianVector<double> change =
          (1 / cofactor.hoop) *
          (transposed(cofactor) * (back + MeridianVector<double>{u[0], u[1]}));
      back = back - change;
      miss = std::hypot(change.z, change.s);
      if (step == most_steps || !std::isfinite(miss))
        require_within({}, points.s[i], region_, parameters_.geometry);
    }
    points.z[i] += k_ * back.z;
    points.s[i] += back.s;
  }
}

void PeristalticInstant::fill(FieldSet wanted, PointBlock& block) const {
  MeridianBlock points(placement_, block);
  for (std::size_t i = 0; i < points.count; ++i) points.z[i] = k_ * points.z[i] + phase_;
  if (!points.is_within(reach_)) {
    for (std::size_t i = 0; i < points.count; ++i)
      require_within(reach_, points.s[i], region_, parameters_.geometry);
  }
  if (conventions_.frame == Frame::current)
    region_ == Region::fluid ? tables_.interface.undeform(points) : undeform_wall(points);

  // Only the norms ask for fields together with gradients, and they need fewer digits.
  const bool quick = wanted.meets(gradients) && !wanted.is_within(gradients);
  std::array<PointBlock::Column, PatchTable::most_components> columns;
  if (!wanted.is_within({Field::body_force}))
    tables_.of(region_, wanted, conventions_).look_up(points, columns.data(), quick);
  set_fields(points, wanted, columns.data());
}

}  // namespace fsi_analytic
