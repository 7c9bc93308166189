// The numbers that characterise a case. docs/inspect.md defines them.
#pragma once

#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// A length that the case does not have is NaN.
struct CaseScales {
  double womersley;
  double reynolds;
  Peaks peaks;
  double boundary_layer;
  double wavelength;
  std::vector<double> resonant_periods;
  std::array<double, 2> cell_sizes;  ///< By region, for quadratic cells
  double time_step;
  double axial_cell_size;
  std::vector<int> divisions;  ///< For `mesh`
  std::optional<WaveScales> wave;
  std::optional<double> accuracy;
};

CaseScales case_scales(const Model& model);

}  // namespace fsi_analytic
