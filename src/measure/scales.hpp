// The numbers that characterise a case. docs/inspect.md defines them.
#pragma once

#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// Peaks are over space and a period. A length that the case does not have is NaN.
struct CaseScales {
  double womersley;
  double reynolds;
  double peak_velocity;
  double peak_displacement;
  double peak_shear_strain;
  double peak_wall_shear_stress;
  double peak_flow_rate;
  double mean_flow_rate;
  double boundary_layer;
  double wavelength;
  std::vector<double> resonant_periods;
  std::array<double, 2> cell_sizes;  ///< By region, for quadratic cells
  double time_step;
};

CaseScales case_scales(const Model& model);

/// Increasing distances from the axis that span a region and resolve its profiles: `count` of them,
/// and as many again for each boundary layer or eight wavelengths.
std::vector<double> resolving_distances(const Parameters& parameters, Region region, int count);

}  // namespace fsi_analytic
