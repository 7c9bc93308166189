// All that is computed once for a case. Solution is a shared handle to it.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "solution/mode.hpp"
#include "solution/placement.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

struct Model {
  explicit Model(const Parameters& given);

  /// amplitude * exp(i (w t + phase)), accurate to rounding however late the time.
  [[nodiscard]] std::complex<double> forcing(const Harmonic& harmonic, double time) const;

  /// Refuses a distance from the axis at which the region's formulas cannot be continued.
  void require_within_reach(Region region, double distance) const;

  Parameters parameters;
  Placement placement;
  Warnings warnings;
  std::vector<Mode> modes;
  std::array<Range, 2> reach;     ///< By region
  double displacement_bound = 0;  ///< About the largest |u|, or more
};

inline const Profile& profile_of(const Mode& mode, Region region) {
  return region == Region::fluid ? mode.velocity : mode.displacement;
}

}  // namespace fsi_analytic
