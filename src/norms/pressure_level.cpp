#include "norms/pressure_level.hpp"

#include "norms/comparison.hpp"

namespace fsi_analytic {
namespace {

bool holds_pressure(Quantity quantity) {
  return quantity == Quantity::solid_stress || quantity == Quantity::interface_traction;
}

/// Returns the mean error of a step's pressures, if it has any.
std::optional<double> pressure_level(const Snapshot& snapshot, const Model& model) {
  Sums sums;
  for (DiscreteFields part : snapshot.parts) {
    std::erase_if(part.fields,
                  [](const FieldValues& field) { return !is_pressure(field.quantity); });
    for (const FieldError& error : compare(model, part)) sums.add(error.over_cells);
  }
  return sums.size > 0 ? std::optional(sums.mean) : std::nullopt;
}

/// Returns what a unit of pressure takes off the traction at each site: the normal, or on the
/// undeformed interface J F⁻ᵀ N, whose length is the stretch of its area.
std::vector<Vec3> traction_per_pressure(const DiscreteFields& part, const FieldValues& field,
                                        const Model& model) {
  const std::vector<Vec3> sites = sites_of(part, field);
  std::vector<Vec3> normals = deformed_normals(model, part.conventions.frame, sites, part.time);
  if (part.conventions.frame == Frame::current || !model.interface_moves()) return normals;
  std::vector<Tensor> gradients(sites.size());
  model.at(Region::fluid, part.time)
      ->evaluate(Field::displacement_gradient, sites, {gradients.data()->data(), 9 * sites.size()});
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Vec3& along = model.placement.axis;
    const Vec3 around = cross(along, model.interface_normal(sites[i], part.time, Frame::reference));
    normals[i] =
        norm(cross(along + gradients[i] * along, around + gradients[i] * around)) * normals[i];
  }
  return normals;
}

void take_off(double level, FieldValues& field, const DiscreteFields& part, const Model& model) {
  if (field.quantity == Quantity::solid_stress) {
    const Tensor identity = model.placement.identity();
    for (std::size_t i = 0; i < field.values.size(); ++i)
      field.values[i] += level * identity[i % 9];
    return;
  }
  const std::vector<Vec3> normals = traction_per_pressure(part, field, model);
  for (std::size_t i = 0; i < field.values.size(); ++i)
    field.values[i] += level * normals[i / 3][i % 3];
}

}  // namespace

Snapshot read_with_levelled_stresses(const Run& run, std::size_t series, std::size_t step) {
  Snapshot snapshot = run.read(series, step);
  if (!run.options.free_pressure) return snapshot;
  std::optional<double> level;
  for (DiscreteFields& part : snapshot.parts) {
    for (FieldValues& field : part.fields) {
      if (!holds_pressure(field.quantity) || !std::ranges::all_of(part.points, is_finite)) continue;
      if (!level) level = pressure_level(snapshot, run.model());
      if (level) {
        take_off(*level, field, part, run.model());
      } else if (snapshot.missing.empty()) {
        snapshot.warnings.push_back(
            fmt::format("--free-pressure leaves {} as it is, since its files have no pressure; so "
                        "its error includes the pressure's constant",
                        traits(field.quantity).name));
      }
    }
  }
  return snapshot;
}

}  // namespace fsi_analytic
