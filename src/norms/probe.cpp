#include "norms/probe.hpp"
#include <cmath>
#include <numbers>

namespace fsi_analytic {

Probe make_probe(const DiscreteFields& discrete, const FieldValues& field, bool deformed) {
  constexpr std::size_t most = 200;
  const std::vector<Vec3> sites = sites_of(discrete, field);
  const std::size_t width = traits(field.quantity).components;
  Probe probe{field.quantity, discrete.conventions, deformed, discrete.time, {}, {}};
  for (std::size_t i = 0; i < std::min(most, sites.size()); ++i) {
    // A large prime scatters the choice, since meshes are ordered.
    const std::size_t site = sites.size() <= most ? i : i * 2654435761U % sites.size();
    probe.points.push_back(sites[site]);
    probe.values.insert(probe.values.end(), &field.values[site * width],
                        &field.values[site * width] + width);
  }
  return probe;
}

double typical_size(const Model& model, const Probe& probe) {
  constexpr int phases = 8;
  // At other times, a deformed point may lie outside its region.
  std::vector<Vec3> points = probe.points;
  if (probe.conventions.frame == Frame::current && model.interface_moves()) {
    std::vector<Vec3> moves(points.size());
    model.at(traits(probe.quantity).region(), probe.time, probe.conventions)
        ->evaluate(Field::displacement, points, flat(moves));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] += -1 * moves[i];
  }
  double sum = 0;
  for (int i = 1; i <= phases; ++i) {
    const double time = probe.time + i * std::numbers::phi * model.family->period();
    for (const double value : exact_values(
             model, probe.quantity, {.stress_form = probe.conventions.stress_form}, points, time))
      sum += value * value;
  }
  return std::sqrt(sum / (phases * static_cast<double>(probe.points.size())));
}

}  // namespace fsi_analytic
