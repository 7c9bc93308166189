#include "run/quantity.hpp"

#include "solution/parameters.hpp"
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
      {"interface.wall_shear_stress", Support::interface, Field::stress, 3, true},
      {"solid.stress", Support::solid, Field::stress, 9, true},
      {"interface.velocity", Support::interface, Field::velocity, 3, true},
      {"fluid.displacement", Support::fluid, Field::displacement, 3}};
  return table[slot(quantity)];
}

const std::vector<Quantity>& all_quantities() {
  using enum Quantity;
  static const std::vector<Quantity> all{
      fluid_velocity, fluid_pressure,     solid_displacement,     solid_velocity,
      solid_pressure, interface_traction, interface_displacement, interface_wall_shear_stress,
      solid_stress,   interface_velocity, mesh_displacement};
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
  const bool undeformed = conventions.frame == Frame::reference;
  const bool on_undeformed_area =
      (quantity == Quantity::interface_traction && undeformed) ||
      (quantity == Quantity::solid_stress && is_geometrically_nonlinear(model.parameters) &&
       traits(model.parameters.solid.law).hooke_strain == HookeStrain::small);
  const auto instant = model.at(kind.region(), time, conventions);
  std::vector<double> values(points.size() * components(kind.field));
  instant->evaluate(on_undeformed_area ? Field::piola_stress : kind.field, points, values);
  if (kind.field != Field::stress || kind.support != Support::interface) return values;

  const bool tangential = quantity == Quantity::interface_wall_shear_stress;
  const std::vector<Vec3> deformed =
      tangential ? deformed_normals(model, conventions.frame, points, time) : std::vector<Vec3>();
  std::vector<double> tractions(3 * points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    Tensor stress;
    std::copy_n(&values[9 * i], 9, stress.begin());
    const Vec3 normal =
        tangential ? deformed[i] : model.interface_normal(points[i], time, conventions.frame);
    const Vec3 traction = stress * normal;
    std::ranges::copy(tangential ? traction - dot(traction, normal) * normal : traction,
                      &tractions[3 * i]);
  }
  return tractions;
}

std::vector<Vec3> deformed_normals(const Model& model, Frame frame, std::span<const Vec3> points,
                                   double time) {
  std::vector<Vec3> moves(points.size());
  if (frame == Frame::reference && model.interface_moves())
    model.at(Region::fluid, time)->evaluate(Field::displacement, points, flat(moves));
  std::vector<Vec3> normals(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    normals[i] = model.interface_normal(points[i] + moves[i], time, Frame::current);
  return normals;
}

}  // namespace fsi_analytic
