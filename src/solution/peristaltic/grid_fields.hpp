// All fields of a solved problem at the points of its grid.
#pragma once

#include <map>

#include "solution/peristaltic/collocation.hpp"

namespace fsi_analytic {

/// The components of a field: one, or those of a MeridianVector or a MeridianTensor in their order.
using GridField = std::vector<Dense<Precise>>;

/// Returns whether one of a field's components is even or odd across the fluid.
Parity parity_of(std::size_t component, std::size_t components);

class GridFields {
 public:
  GridFields(const Collocation& problem, const Dense<Precise>& unknowns);

  /// The frame decides only the coordinates by which a gradient is taken.
  [[nodiscard]] GridField field(Region region, Field which, Conventions conventions = {}) const;
  /// Returns the largest difference from another grid's fields, as a share of each field's peak.
  [[nodiscard]] double difference_from(const GridFields& other) const;
  /// Returns the least share of its volume that any point of the wall or of the fluid's mesh keeps.
  [[nodiscard]] double least_volume() const { return least_volume_; }

  Parameters parameters;
  SpectralGrid grid;

 private:
  void add_point_fields(const Collocation& problem, const Dense<Precise>& unknowns, Region region);
  void add_motion();
  [[nodiscard]] Dense<Precise> pressure(Region region, StressForm form) const;

  std::array<std::map<Field, GridField>, 2> fields_;  ///< The pressure is that of the equations.
  std::array<GridField, 2> inverses_;                 ///< F⁻¹
  double least_volume_ = 1;
};

}  // namespace fsi_analytic
