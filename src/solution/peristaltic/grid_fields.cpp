#include "solution/peristaltic/grid_fields.hpp"

namespace fsi_analytic {
namespace {

void set_entries(GridField& field, std::size_t place, const MeridianTensor<Precise>& t) {
  const std::array entries{t.zz, t.zs, t.sz, t.ss, t.hoop};
  for (std::size_t c = 0; c < entries.size(); ++c) field[c].values[place] = entries[c];
}

MeridianTensor<Precise> tensor_at(const GridField& field, std::size_t place) {
  const auto entry = [&](std::size_t c) { return field[c].values[place]; };
  return {entry(0), entry(1), entry(2), entry(3), entry(4)};
}

}  // namespace

Parity parity_of(std::size_t component, std::size_t components) {
  return component == 1 || (component == 2 && components == 5) ? Parity::odd : Parity::even;
}

GridFields::GridFields(const Collocation& problem, const Dense<Precise>& unknowns)
    : parameters(problem.parameters), grid(problem.grid) {
  for (const Region region : both_regions) add_point_fields(problem, unknowns, region);
  add_motion();
}

void GridFields::add_point_fields(const Collocation& problem, const Dense<Precise>& unknowns,
                                  Region region) {
  const PointInputs<Precise> in = problem.inputs(region, unknowns);
  const Dense<Precise> zero(in[0].rows, in[0].columns);
  std::map<Field, GridField>& fields = fields_[slot(region)];
  for (const Field tensor :
       {Field::velocity_gradient, Field::displacement_gradient, Field::stress, Field::piola_stress})
    fields[tensor] = inverses_[slot(region)] = GridField(5, zero);
  fields[Field::acceleration] = fields[Field::body_force] = {zero, zero};
  fields[region == Region::fluid ? Field::velocity : Field::displacement] = {
      in[point_input::motion_z], in[point_input::motion_s]};
  fields[Field::pressure] = {in[point_input::pressure]};
  for (std::size_t i = 0; i < zero.values.size(); ++i) {
    const PointPhysics<Precise> point(
        parameters, region, grid.distances[slot(region)][i / zero.columns], entries_at(in, i));
    set_entries(fields[Field::velocity_gradient], i, point.gradient);
    set_entries(fields[Field::displacement_gradient], i, point.h);
    set_entries(fields[Field::stress], i, point.stress);
    set_entries(fields[Field::piola_stress], i, point.piola);
    set_entries(inverses_[slot(region)], i, point.inverse);
    fields[Field::acceleration][0].values[i] = point.acceleration.z;
    fields[Field::acceleration][1].values[i] = point.acceleration.s;
    least_volume_ =
        std::min(least_volume_,
                 static_cast<double>(1 + meridian_strain(parameters.solid, point.h).j_minus_1));
  }
}

/// Adds the wall's derivatives in time, and the displacement of the fluid's mesh.
void GridFields::add_motion() {
  auto& [fluid, wall] = fields_;
  Dense<Precise> by_time = grid.precise.by_z;
  for (Precise& entry : by_time.values) entry *= -wave_speed(parameters);
  const auto rate_of = [&](GridField field) {
    for (Dense<Precise>& component : field) component = component * by_time;
    return field;
  };
  wall[Field::velocity] = rate_of(wall[Field::displacement]);
  wall[Field::acceleration] = rate_of(wall[Field::velocity]);
  wall[Field::velocity_gradient] = rate_of(wall[Field::displacement_gradient]);
  const std::vector<Precise>& distances = grid.distances[slot(Region::fluid)];
  for (std::size_t k = 0; k < 2; ++k) {
    const Precise* on_interface = wall[Field::displacement][k][0];
    fluid[Field::displacement].push_back(
        tabulated<Precise>(distances.size(), grid.phases.size(), [&](std::size_t i, std::size_t j) {
          return on_interface[j] * (k == 0 ? 1 : distances[i] / parameters.geometry.inner);
        }));
  }
}

Dense<Precise> GridFields::pressure(Region region, StressForm form) const {
  const std::map<Field, GridField>& fields = fields_[slot(region)];
  Dense<Precise> values = fields.at(Field::pressure)[0];
  for (std::size_t i = 0; region == Region::solid && i < values.values.size(); ++i)
    values.values[i] = reported_pressure(parameters, form, tensor_at(fields.at(Field::stress), i),
                                         values.values[i]);
  return values;
}

GridField GridFields::field(Region region, Field which, Conventions conventions) const {
  const std::size_t r = slot(region);
  const bool is_deformed = conventions.frame == Frame::current;
  if (which == Field::pressure) return {pressure(region, conventions.stress_form)};
  if (which == Field::pressure_gradient) {
    const Dense<Precise> p = pressure(region, conventions.stress_form);
    GridField gradient{p * grid.precise.by_z, grid.precise.by_s[r][slot(Parity::even)] * p};
    for (std::size_t i = 0; is_deformed && i < p.values.size(); ++i) {
      const auto [z, s] = transposed(tensor_at(inverses_[r], i)) *
                          MeridianVector<Precise>{gradient[0].values[i], gradient[1].values[i]};
      gradient[0].values[i] = z;
      gradient[1].values[i] = s;
    }
    return gradient;
  }
  GridField values = fields_[r].at(which);
  if (is_deformed && (which == Field::velocity_gradient || which == Field::displacement_gradient)) {
    for (std::size_t i = 0; i < values[0].values.size(); ++i)
      set_entries(values, i, tensor_at(values, i) * tensor_at(inverses_[r], i));
  }
  return values;
}

double GridFields::difference_from(const GridFields& other) const {
  const Dense<double> to_our_phases(other.grid.to_phases(grid.phases));
  double worst = 0;
  for (const Region region : both_regions) {
    std::array<Dense<double>, 2> to_our_distances;
    for (const Parity parity : {Parity::even, Parity::odd}) {
      const RadialBasis& basis = other.grid.basis(region, parity);
      to_our_distances[slot(parity)] =
          Dense<double>(basis.at(grid.distances[slot(region)]) * basis.to_coefficients);
    }
    for (std::size_t f = 0; f < slot(Field::body_force); ++f) {
      const GridField ours = field(region, static_cast<Field>(f));
      const GridField theirs = other.field(region, static_cast<Field>(f));
      double peak = 0;
      double difference = 0;
      for (std::size_t c = 0; c < ours.size(); ++c) {
        const Dense<double> exact(ours[c]);
        const Dense<double> rough = to_our_distances[slot(parity_of(c, ours.size()))] *
                                    (Dense<double>(theirs[c]) * to_our_phases);
        for (std::size_t i = 0; i < exact.values.size(); ++i) {
          peak = std::max(peak, std::abs(exact.values[i]));
          difference = std::max(std::abs(exact.values[i] - rough.values[i]), difference);
          if (std::isnan(difference)) return std::numeric_limits<double>::infinity();
        }
      }
      worst = std::max(worst, difference / peak);
    }
  }
  return worst;
}

}  // namespace fsi_analytic
