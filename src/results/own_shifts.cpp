#include "results/own_shifts.hpp"

namespace fsi_analytic {
namespace {

/// Moves the fluid's deformed nodes to where they are at another time. The solver's own motion is
/// interpolated, since ours would leave an error of first order. Ours serves for a lone instant.
void follow_nodes(DiscreteFields& part, double time, const std::optional<Snapshot>& neighbour,
                  const Model& model) {
  if (neighbour) {
    const auto other =
        std::ranges::find(neighbour->parts, part.subdomain, &DiscreteFields::subdomain);
    if (other == neighbour->parts.end())
      refuse("{}: the cells change in time, so one quantity cannot be shifted", part.label);
    const double share = (time - part.time) / (other->time - part.time);
    for (std::size_t i = 0; i < part.points.size(); ++i)
      part.points[i] += share * (other->points[i] - part.points[i]);
    return;
  }
  constexpr Quantity motion = Quantity::mesh_displacement;
  part.move_nodes(exact_values(model, motion, {Frame::current}, part.points, part.time), -1);
  part.move_nodes(exact_values(model, motion, {Frame::reference}, part.points, time), 1);
}

}  // namespace

void apply_own_shifts(Snapshot& snapshot, const Run& run,
                      const std::function<std::optional<Snapshot>()>& read_neighbour) {
  const auto has_own_shift = [&](const FieldValues& field) {
    return run.options.shift_of(field.quantity) != run.options.shift;
  };
  std::optional<Snapshot> neighbour;
  std::vector<DiscreteFields> parts;
  for (DiscreteFields& whole : snapshot.parts) {
    std::vector<FieldValues> fields = std::exchange(whole.fields, {});
    for (FieldValues& field : fields) {
      if (!has_own_shift(field)) continue;
      DiscreteFields& part = parts.emplace_back(whole);
      const double time = snapshot.time + run.shift_of(field.quantity);
      if (part.conventions.frame == Frame::current && std::ranges::all_of(part.points, is_finite)) {
        if (!neighbour) neighbour = read_neighbour();
        follow_nodes(part, time, neighbour, run.model());
      }
      part.time = time;
      part.fields.push_back(field);
    }
    std::erase_if(fields, has_own_shift);
    whole.fields = std::move(fields);
    if (!whole.fields.empty()) parts.push_back(std::move(whole));
  }
  snapshot.parts = std::move(parts);
}

}  // namespace fsi_analytic
