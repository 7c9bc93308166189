// A field's values and gradients inside its cells.
#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "mesh/polytopes.hpp"

namespace fsi_analytic {

/// Where one cell's integrals are taken, in undeformed coordinates.
struct CellPoints {
  const Element* element;  ///< Null if there is just the centroid
  std::vector<Vec3> corners;
  std::vector<Vec3> positions;
  std::vector<double> volumes;
};

/// A field's entries, and four rows of weights for each point: for the value and for the gradient.
struct Stencil {
  /// `data` has a row for each node or cell.
  template <class Data>
  [[nodiscard]] Eigen::MatrixXd apply(const Data& data) const {
    return weights * data(entries, Eigen::indexing::all);
  }

  std::vector<Index> entries;
  Eigen::MatrixXd weights;
};

/// Point data is interpolated. Cell data gets a gradient by least squares over the cells around.
class Sampler {
 public:
  Sampler(Mesh mesh, bool on_cells);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] bool on_cells() const { return on_cells_; }
  [[nodiscard]] CellPoints points_of(Index cell) const;
  /// At the points of a cell that has the same corners, in whatever order.
  [[nodiscard]] Stencil stencil(Index cell, const CellPoints& points) const;
  /// For each of the other's cells, ours in the same place; none unless all are there.
  [[nodiscard]] std::optional<std::vector<Index>> twins_of(const Sampler& other) const;

 private:
  [[nodiscard]] Stencil interpolation(Index cell, const CellPoints& points) const;
  [[nodiscard]] Stencil reconstruction(Index cell, const CellPoints& points) const;

  Mesh mesh_;
  bool on_cells_;
  std::vector<CellMeasure> measures_;         ///< For cell data
  std::vector<Index> same_node_;              ///< The first of the nodes that coincide
  std::vector<std::vector<Index>> cells_at_;  ///< By that node
};

}  // namespace fsi_analytic
