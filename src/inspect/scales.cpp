#include "inspect/scales.hpp"

#include <numbers>

#include "domain/case_mesh.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {

CaseScales case_scales(const Model& model) {
  constexpr int steps_per_cycle = 64;  // A scheme of second order then errs by a few in 1,000.
  const Parameters& parameters = model.parameters;
  const Family& family = *model.family;
  const double inner = parameters.geometry.inner;
  const double omega = 2 * std::numbers::pi * family.lowest_harmonic() / family.period();
  // The manufactured fields have the lengths that they were given, not those of the materials.
  const double highest = parameters.manufactured
                             ? 0
                             : 2 * std::numbers::pi * family.highest_harmonic() / family.period();
  const double kf = shear_wavenumber(parameters, Region::fluid, highest);
  const double ks = shear_wavenumber(parameters, Region::solid, highest);
  const ResolvingSizes sizes = resolving_sizes(model);
  const MeshSpec mesh = resolving_mesh_spec(model);
  std::vector divisions{mesh.axial_cells, mesh.fluid_cells, mesh.solid_cells, mesh.around_cells};
  divisions.resize(parameters.dimension + 1);
  const Peaks peaks = family.peaks();
  return {.womersley = inner * shear_wavenumber(parameters, Region::fluid, omega),
          .reynolds = 2 * inertia(parameters, Region::fluid) * peaks.velocity * inner /
                      parameters.fluid.viscosity,
          .peaks = peaks,
          .boundary_layer = kf > 0 ? std::numbers::sqrt2 / kf : std::nan(""),
          .wavelength = ks > 0 ? 2 * std::numbers::pi / ks : std::nan(""),
          .resonant_periods = family.resonant_periods(),
          .cell_sizes = sizes.across,
          .time_step = family.period() / (steps_per_cycle * std::max(1, family.highest_harmonic())),
          .axial_cell_size = std::isinf(sizes.along) ? std::nan("") : sizes.along,
          .divisions = divisions,
          .wave = family.wave_scales(),
          .accuracy = family.accuracy()};
}

}  // namespace fsi_analytic
