// How far a run's motion and traction are from ours on each boundary of a region.
//
// Both come from integrals over the region, against test functions that do not vanish on that
// boundary. The momentum balance then leaves the traction there, and the divergence theorem gives
// the motion. So cell data serves as well as point data.
#pragma once

#include "diagnosis/region_states.hpp"
#include "domain/boundaries.hpp"

namespace fsi_analytic {

class BoundaryErrors {
 public:
  static constexpr int modes = 4;
  /// The coefficients of an error's sine series along a boundary, for each instant in turn
  using Series = std::vector<double>;

  BoundaryErrors() = default;
  explicit BoundaryErrors(const RegionSpan& span);

  /// Adds the share of one quadrature point, to the only instant.
  void add(const PointStates& states);
  /// Appends the instants of another object.
  void append(const BoundaryErrors& later);

  /// These have a series for each Place, and there for the axial and the radial component.
  std::array<std::array<Series, 2>, 4> motion, traction;
  /// These are integrals over the region of the errors' squares, and of 1.
  double motion_square = 0, stress_square = 0, volume = 0;

 private:
  RegionSpan span_;
};

}  // namespace fsi_analytic
