#include "solution/peristaltic/peristaltic_instant.hpp"

#include "solution/model.hpp"

namespace fsi_analytic {
namespace {

using PackColumn = std::array<Pack, PointBlock::capacity>;

/// The points' z holds their phase.
FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void look_up(const PatchTable& table,
                                                      const MeridianBlock& points,
                                                      PackColumn& values) {
  for (std::size_t i = 0; i < points.count; ++i) values[i] = table.at(points.z[i], points.s[i]);
}

}  // namespace

const std::vector<PatchTable>& PeristalticTables::of(Region region, Field field,
                                                     Conventions conventions) const {
  const bool is_gradient = field == Field::velocity_gradient ||
                           field == Field::displacement_gradient ||
                           field == Field::pressure_gradient;
  if (!is_gradient) conventions.frame = Frame::reference;
  if (field != Field::pressure && field != Field::pressure_gradient) conventions.stress_form = {};
  return tables_.get({region, field, conventions.frame, conventions.stress_form}, [&] {
    const GridField values = solution.fields.field(region, field, conventions);
    std::vector<PatchTable> tables;
    for (std::size_t first = 0; first < values.size(); first += lanes)
      tables.emplace_back(solution.fields.grid, region, values, first);
    return tables;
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

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void PeristalticInstant::undeform_fluid(
    MeridianBlock& points) const {
  for (std::size_t i = 0; i < points.count; ++i) {
    const Pack interface = tables_.interface.at(points.z[i]);
    points.z[i] += interface.lane[0];
    points.s[i] *= interface.lane[1];
  }
}

// Newton's method solves X + u(X) = x. A point that it cannot place is out of reach.
void PeristalticInstant::undeform_wall(MeridianBlock& points) const {
  constexpr int most_steps = 40;
  const PatchTable& displacement = tables_.of(Region::solid, Field::displacement)[0];
  const PatchTable& gradient = tables_.of(Region::solid, Field::displacement_gradient)[0];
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
    region_ == Region::fluid ? undeform_fluid(points) : undeform_wall(points);

  std::array<PackColumn, 2> values;
  for (std::size_t f = 0; f < field_components.size(); ++f) {
    const auto field = static_cast<Field>(f);
    if (!wanted.has(field)) continue;
    if (field == Field::body_force) {
      points.set(field, [](std::size_t) { return MeridianVector<double>{}; });
      continue;
    }
    const std::vector<PatchTable>& tables = tables_.of(region_, field, conventions_);
    for (std::size_t t = 0; t < tables.size(); ++t) look_up(tables[t], points, values[t]);
    const auto entry = [&](std::size_t i, std::size_t c) {
      return values[c / lanes][i].lane[c % lanes];
    };
    if (field_components[f] == 1) {
      points.set(field, [&](std::size_t i) { return entry(i, 0); });
    } else if (field_components[f] == 3) {
      points.set(field, [&](std::size_t i) {
        return MeridianVector<double>{entry(i, 0), entry(i, 1)};
      });
    } else {
      points.set(field, [&](std::size_t i) {
        return MeridianTensor<double>{entry(i, 0), entry(i, 1), entry(i, 2), entry(i, 3),
                                      entry(i, 4)};
      });
    }
  }
}

}  // namespace fsi_analytic
