// A section along the axis of the deforming domain, for cases whose fields vary that way.
#pragma once

#include <string>
#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// The upper half has the speed and the velocity's arrows, and the lower half the pressure. The
/// lines in the wall are material ones.
class DomainPicture {
 public:
  static constexpr double width = 640;
  static constexpr double height = 330;
  static constexpr double key_height = 70;

  /// Finds the scales of a whole period. The model must outlive the object.
  explicit DomainPicture(const Model& model);

  /// SVG elements.
  [[nodiscard]] std::string draw(double time) const;
  /// The colour bars, and what is not to scale.
  [[nodiscard]] std::string key() const;

 private:
  /// The fields on a region's lines, row by row away from the axis.
  struct Net {
    std::vector<double> distances;
    std::vector<Vec3> displacements;
    std::vector<Vec3> velocities;
    std::vector<double> pressures;
  };

  [[nodiscard]] Net net_of(Region region, double time) const;
  [[nodiscard]] std::array<double, 2> place(const Net& net, std::size_t node, double side) const;
  [[nodiscard]] std::string draw_cells(const Net& net, Region region, double side) const;
  [[nodiscard]] std::string draw_arrows(const Net& net) const;

  const Model* model_;
  double length_;  ///< That is drawn: at most a few waves
  double magnification_ = 1;
  double reach_ = 0;  ///< The largest distance from the axis that is drawn
  double speed_ = 0;
  double pressure_ = 0;
};

}  // namespace fsi_analytic
