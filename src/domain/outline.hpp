// Where the case's regions lie, in the frame of a mesh's coordinates.
#pragma once

#include <optional>

#include "solution/model.hpp"

namespace fsi_analytic {

class Outline {
 public:
  /// Deformed coordinates belong to `time`. Refuses them without one, if the interface moves.
  explicit Outline(const Model& model, Frame frame = Frame::reference,
                   std::optional<double> time = std::nullopt);

  /// The distance from the axis, stretched so that the interface is at geometry.inner and the
  /// wall's outside at geometry.outer, wherever they have moved.
  [[nodiscard]] double distance(const Vec3& point) const;
  [[nodiscard]] double axial(const Vec3& point) const { return placement().axial(point); }

  /// The fields at deformed positions. Only while it is_bulging().
  [[nodiscard]] std::shared_ptr<const Instant> instant(Region region) const {
    return model_->at(region, bulging_at_.value_or(0), {.frame = Frame::current});
  }
  [[nodiscard]] bool is_bulging() const { return bulging_at_.has_value(); }

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Placement& placement() const { return model_->placement; }
  [[nodiscard]] const Geometry& geometry() const { return model_->parameters.geometry; }

  /// How far beyond the undeformed inlet and outlet a point may lie.
  double axial_slack = 0;
  /// By how much more than usual a node may miss the interface or the wall's outside: where a
  /// solver has moved it, or where the boundary passes through a mesh that stays.
  double radial_slack = 0;

 private:
  const Model* model_;
  std::optional<double> bulging_at_;  ///< The time, if the cross-section differs from the case's
};

/// How far from a boundary a point without cells may lie and still be on it: six digits, unless the
/// wall is very thin.
inline double point_tolerance(const Geometry& geometry) {
  return std::min(1e-5 * geometry.inner, 0.01 * (geometry.outer - geometry.inner));
}

/// How far inside a circle of this radius the nodes of its faceted copy may lie: the sagitta of a
/// polygon with 16 sides.
inline double facet_allowance(double radius) { return 0.02 * radius; }

/// The time, if there is just one.
inline std::optional<double> only_time(const std::vector<double>& times) {
  return times.size() == 1 ? std::optional(times[0]) : std::nullopt;
}

}  // namespace fsi_analytic
