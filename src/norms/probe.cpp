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
  double sum = 0;
  for (int i = 1; i <= phases; ++i) {
    const double time = probe.time + i * std::numbers::phi * model.family->period();
    for (const double value :
         exact_values(model, probe.quantity, probe.conventions, probe.points, time))
      sum += value * value;
  }
  return std::sqrt(sum / (phases * static_cast<double>(probe.points.size())));
}

}  // namespace fsi_analytic
