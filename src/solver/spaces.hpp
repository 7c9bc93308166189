// The finite-element spaces, and the numbering of their unknowns.
#pragma once

#include <Eigen/Core>

#include "solver/region_grid.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

/// The scalar unknowns that a node can have. A vector takes three places, also in 2D.
namespace component {
constexpr int velocity = 0;
constexpr int mesh_velocity = 3;  ///< Only in the fluid, and only if it moves
constexpr int pressure = 6;       ///< Only at corners
constexpr int count = 7;

/// The velocity whose time integral is the region's displacement.
constexpr int moving(Region region) { return region == Region::fluid ? mesh_velocity : velocity; }
}  // namespace component

constexpr Index no_unknown = -1;
using NodeUnknowns = std::array<Index, component::count>;

struct Spaces {
  /// Refuses a domain without both regions.
  Spaces(const Domain& domain, const Model& model);

  [[nodiscard]] const RegionGrid& grid(Region region) const { return grids[slot(region)]; }
  [[nodiscard]] const NodeUnknowns& at(Region region, Index node) const {
    return unknowns[slot(region)][node];
  }

  int dimension;
  int axial;  ///< The local coordinate along the axis
  bool nonlinear;
  std::array<RegionGrid, 2> grids;
  std::array<std::vector<NodeUnknowns>, 2> unknowns;  ///< By region and node
  Submesh interface;                                  ///< The fluid's facets there
  std::vector<Index> multiplier;  ///< By fluid node: the first of `dimension` unknowns, or none
  Index size = 0;                 ///< With those that boundary conditions fix
};

/// One instant. The time scheme ties the three vectors together; see Stepper.
struct State {
  Eigen::VectorXd values;
  Eigen::VectorXd rates;      ///< Of a velocity, the acceleration
  Eigen::VectorXd integrals;  ///< Of a velocity, the displacement
  double time = 0;
};

/// How fast each part of a State changes with the unknowns of a Jacobian.
struct Sensitivity {
  double value = 0;
  double rate = 0;
  double integral = 0;
};

}  // namespace fsi_analytic
