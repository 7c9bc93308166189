// All that is computed once for a case. Solution is a shared handle to it.
#pragma once

#include <memory>

#include "solution/family.hpp"
#include "solution/placement.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

struct Model {
  /// With the family that the parameters ask for.
  explicit Model(const Parameters& given);

  /// The model must outlive the instant. Each thread keeps its last few, so that asking again is
  /// cheap.
  [[nodiscard]] std::shared_ptr<const Instant> at(Region region, double time,
                                                  Conventions conventions = {}) const;

  /// Refuses a distance from the axis at which the region's formulas cannot be continued.
  void require_within_reach(Region region, double distance) const;

  /// The fluid's outward unit normal at a point of the interface.
  [[nodiscard]] Vec3 interface_normal(const Vec3& point, double time, Frame frame) const;

  /// Whether deformed coordinates show the interface elsewhere than at geometry.inner.
  [[nodiscard]] bool interface_moves() const;

  Parameters parameters;
  Placement placement;
  Warnings warnings;
  std::unique_ptr<const Family> family;

 private:
  std::uint64_t serial_;  ///< Unlike its address, no later model has it.
};

/// Refuses a distance from the axis that is not within `reach`.
void require_within(const Range& reach, double distance, Region region, const Geometry& geometry);

/// Increasing distances from the axis that span a region, up to `outer`, and resolve its profiles:
/// `count` of them, and as many again for each boundary layer or eight wavelengths.
std::vector<double> resolving_distances(const Family& family, Region region, double inner,
                                        double outer, int count);

}  // namespace fsi_analytic
