#include "inspect/resolution.hpp"

#include "domain/axisymmetry.hpp"
#include "norms/comparison.hpp"

namespace fsi_analytic {
namespace {

double size_across(const RegionMesh& part, const Placement& placement) {
  std::vector<bool> counts(part.mesh.types.size(), true);
  if (const Boundary* interface = part.boundary(Place::interface);
      interface != nullptr && part.region == Region::fluid) {
    counts.flip();
    for (const Side& side : interface->sides) counts[side.cell] = true;
  }
  double largest = 0;
  for (Index cell = 0; cell < part.mesh.cell_count(); ++cell) {
    if (counts[cell])
      largest = std::max(largest, span_of(part.mesh, cell, placement).radial.width());
  }
  return largest;
}

}  // namespace

Resolution resolution_of(const RegionMesh& part, const Model& model) {
  if (!has_volume(part.mesh, model.placement))
    return {total_size(part.mesh), std::nan(""), std::nan("")};
  const Subdomain subdomain(part, static_cast<Support>(part.region), 0, model);
  const Quantity quantity = motion_of(part.region);
  // So many equally spaced instants average a square of harmonics exactly.
  const int instants = std::min(2 * model.family->highest_harmonic() + 1, 31);
  Sums sums;
  for (int i = 0; i < instants; ++i) {
    const double time = model.family->period() * i / instants;
    DiscreteFields nodal(subdomain, time, {}, "");
    nodal.points = part.mesh.points;
    nodal.fields = {{quantity, false, exact_values(model, quantity, {}, nodal.points, time)}};
    sums.add(compare(model, nodal)[0].over_cells);
  }
  return {subdomain.revolved_about != nullptr ? sums.size / instants : total_size(part.mesh),
          size_across(part, model.placement), std::sqrt(sums.square(0) / sums.exact)};
}

}  // namespace fsi_analytic
