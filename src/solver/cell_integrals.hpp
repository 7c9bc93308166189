// The equations of physics.hpp, integrated over one cell.
#pragma once

#include <vector>

#include "solver/physics.hpp"
#include "solver/spaces.hpp"

namespace fsi_analytic {

/// Shape functions at the quadrature points of an element.
struct CellTables;

class CellIntegrals {
 public:
  /// Refuses a cell that is flat or folded. `forcing` gives the body force, if there is one.
  CellIntegrals(const Spaces& spaces, std::shared_ptr<const Material> material, Index cell,
                const RegionSolution* forcing);

  /// Those of the cell's nodes, component by component. The rows and columns below follow them.
  [[nodiscard]] const std::vector<Index>& unknowns() const { return unknowns_; }

  [[nodiscard]] Eigen::VectorXd residual(const State& state) const;
  [[nodiscard]] Eigen::MatrixXd jacobian(const State& state, const Sensitivity& sensitivity) const;

 private:
  /// The map from the element to the cell at a quadrature point.
  struct Metric {
    Eigen::Matrix3d to_cell;  ///< Turns the element's gradients into the cell's.
    double volume;            ///< With the point's weight
    Vec3 position;
  };

  /// Where one component's unknowns are among the cell's.
  struct Block {
    int component;
    int first;
    int size;
  };

  void measure(const Mesh& mesh, Index cell);
  [[nodiscard]] const Eigen::MatrixXd& basis(const Block& block) const;
  [[nodiscard]] Eigen::MatrixXd interpolate(const State& state) const;

  [[nodiscard]] std::vector<Vec3> body_forces(const Eigen::MatrixXd& jets, double time) const;

  std::shared_ptr<const Material> material_;
  const RegionSolution* forcing_;
  const CellTables* tables_;
  std::vector<Metric> metrics_;
  std::vector<Block> blocks_;
  std::vector<Index> unknowns_;
};

}  // namespace fsi_analytic
