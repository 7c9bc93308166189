// How well a mesh can represent a case.
#pragma once

#include "domain/domain.hpp"

namespace fsi_analytic {

struct Resolution {
  double volume;
  double cell_size;  ///< Across the flow: the largest at the interface in the fluid, and the
                     ///< largest of all in the solid.
  /// The relative L2 error over a period of the interpolant of the fluid's velocity or the solid's
  /// displacement. No solver on these cells does much better.
  double interpolation_error;
};

/// The last two are NaN for a surface or a list of points.
Resolution resolution_of(const RegionMesh& part, const Model& model);

}  // namespace fsi_analytic
