#include "inspect/scales.hpp"

#include <numbers>

#include "solution/parameters.hpp"

namespace fsi_analytic {

CaseScales case_scales(const Model& model) {
  constexpr int steps_per_cycle = 64;  // A scheme of second order then errs by a few in 1,000.
  const Parameters& parameters = model.parameters;
  const Family& family = *model.family;
  const double inner = parameters.geometry.inner;
  const double thickness = parameters.geometry.outer - inner;
  const double omega = 2 * std::numbers::pi * family.lowest_harmonic() / family.period();
  const double kf = family.wavenumbers(Region::fluid).across;
  const double ks = family.wavenumbers(Region::solid).across;
  const Peaks peaks = family.peaks();
  return {
      .womersley = inner * shear_wavenumber(parameters, Region::fluid, omega),
      .reynolds = 2 * inertia(parameters, Region::fluid) * peaks.velocity * inner /
                  parameters.fluid.viscosity,
      .peaks = peaks,
      .boundary_layer = kf > 0 ? std::numbers::sqrt2 / kf : std::nan(""),
      .wavelength = ks > 0 ? 2 * std::numbers::pi / ks : std::nan(""),
      .resonant_periods = family.resonant_periods(),
      .cell_sizes = {std::min(1 / kf, inner / 4), std::min({1 / ks, thickness / 2, inner / 2})},
      .time_step = family.period() / (steps_per_cycle * std::max(1, family.highest_harmonic()))};
}

}  // namespace fsi_analytic
