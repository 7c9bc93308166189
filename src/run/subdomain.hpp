// The cells of a run that lie in the fluid, in the solid or on the interface, with the quadrature
// rule that each of them needs.
#pragma once

#include <algorithm>
#include <optional>

#include "domain/domain.hpp"
#include "mesh/polytopes.hpp"
#include "run/cell_batches.hpp"
#include "run/quantity.hpp"

namespace fsi_analytic {

/// Sums over cells, from which their mean sizes follow.
struct CellSizes {
  void add(const CellSizes& more) {
    *this = {cells + more.cells, more.dimension, volume + more.volume, across + more.across,
             along + more.along};
  }

  std::size_t cells = 0;
  int dimension = 0;  ///< The case's; it is one less on the interface and in an axisymmetric mesh.
  double volume = 0;  ///< The measure in that dimension.
  double across = 0;  ///< The sum of the cells' extents in distance from the axis.
  double along = 0;   ///< The sum of their extents along the axis.
};

/// The cells of one block of a mesh that lie in one support. If they are the sides of a volume's
/// cells, there are no `source_cells`.
struct Subdomain : RegionMesh {
  Subdomain(RegionMesh cells, Support where, std::size_t block_number, const Model& model);

  /// The cells to integrate over, in which polygons and polyhedra are split into simplices.
  [[nodiscard]] const Mesh& elements() const { return split ? split->mesh : mesh; }
  /// Whether some cells would need a finer rule than the finest that we take.
  [[nodiscard]] bool is_under_integrated() const {
    return std::ranges::any_of(batches, &CellBatch::is_too_coarse);
  }

  Support support;
  std::size_t block;
  std::optional<SplitMesh> split;
  std::vector<CellBatch> batches;  ///< Of the elements.
  double depth = 1;  ///< Integrals over a 3D mesh of a 2D case are divided by its depth.
  const Placement* revolved_about = nullptr;  ///< It is set only for an axisymmetric mesh.
  CellSizes sizes;
  int degree = 1;  ///< The highest polynomial degree of any cell.
};

/// How far a cell's corners reach in each direction.
struct CellSpan {
  Range radial;
  Range axial;
  Range depth;
  double width = 0;  ///< The largest distance from the first corner, across the axis.
};
CellSpan span_of(const Mesh& mesh, Index cell, const Placement& placement);

}  // namespace fsi_analytic
