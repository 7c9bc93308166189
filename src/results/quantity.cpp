#include "results/quantity.hpp"

#include "support/names.hpp"

namespace fsi_analytic {

const QuantityTraits& traits(Quantity quantity) {
  static const std::vector<QuantityTraits> table{
      {"fluid.velocity", Support::fluid, Field::velocity, 3},
      {"fluid.pressure", Support::fluid, Field::pressure, 1},
      {"solid.displacement", Support::solid, Field::displacement, 3},
      {"solid.velocity", Support::solid, Field::velocity, 3},
      {"solid.pressure", Support::solid, Field::pressure, 1},
      {"interface.traction", Support::interface, Field::stress, 3},
      {"interface.displacement", Support::interface, Field::displacement, 3},
      {"fluid.displacement", Support::fluid, Field::displacement, 3}};
  return table[slot(quantity)];
}

const std::vector<Quantity>& all_quantities() {
  using enum Quantity;
  static const std::vector<Quantity> all{
      fluid_velocity, fluid_pressure,     solid_displacement,     solid_velocity,
      solid_pressure, interface_traction, interface_displacement, mesh_displacement};
  return all;
}

std::vector<std::string> quantity_names(std::size_t count) {
  std::vector<std::string> names(count);
  for (std::size_t i = 0; i < count; ++i) names[i] = traits(all_quantities()[i]).name;
  return names;
}

std::vector<double> exact_values(const Model& model, Quantity quantity, Conventions conventions,
                                 std::span<const Vec3> points, double time) {
  const QuantityTraits& kind = traits(quantity);
  std::vector<double> values(points.size() * components(kind.field));
  const bool on_undeformed_area =
      kind.field == Field::stress && conventions.frame == Frame::reference;
  model.at(kind.region(), time, conventions)
      ->evaluate(on_undeformed_area ? Field::piola_stress : kind.field, points, values);
  if (quantity != Quantity::interface_traction) return values;
  std::vector<double> tractions(3 * points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    Tensor stress;
    std::copy_n(&values[9 * i], 9, stress.begin());
    std::ranges::copy(stress * model.interface_normal(points[i], time, conventions.frame),
                      &tractions[3 * i]);
  }
  return tractions;
}

}  // namespace fsi_analytic
