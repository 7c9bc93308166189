// Polygons and polyhedra have no shape functions, so they are integrated as fans of simplices about
// the mean of their corners. That is exact for cells that are star-shaped about this point.
#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// A mesh in which every cell has an element.
struct SplitMesh {
  Mesh mesh;                                ///< The original points come first.
  std::vector<Index> parents;               ///< The original cell of each cell
  std::vector<std::vector<Index>> sources;  ///< Each added point is the mean of these.

  /// Continues point data to the added points, so that linear fields stay exact.
  void extend(std::vector<double>& values, std::size_t components) const;
};

bool has_polytopes(const Mesh& mesh);
SplitMesh split_polytopes(const Mesh& mesh);

struct CellMeasure {
  double size = 0;  ///< The volume, area or length, with the cell's curvature; never negative.
  Vec3 centroid{};
  /// How far the map from the reference cell is from an affine one: the range of its Jacobian's
  /// determinant over the sum of its extremes, from 0 to 1. It is not set for polytopes.
  double distortion = 0;
};
/// Not for polytopes.
CellMeasure measure_cell(const Mesh& mesh, Index cell);
std::vector<CellMeasure> measure_cells(const Mesh& mesh);
double total_size(const Mesh& mesh);

std::vector<Vec3> centroids_of(const std::vector<CellMeasure>& measures);

}  // namespace fsi_analytic
