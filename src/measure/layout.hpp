// How one step of a result divides into fluid, solid and interface. Steps on one mesh share this.
#pragma once

#include <optional>

#include "evaluate/domain.hpp"
#include "measure/quantity.hpp"
#include "mesh/polytopes.hpp"

namespace fsi_analytic {

struct CellSizes {
  std::size_t cells = 0;
  double volume = 0;  ///< In the case's dimension, or one lower on the interface
  double across = 0;  ///< The sum of the cells' extents in distance from the axis
};

/// The cells of one block that lie in one support.
struct Piece {
  /// The cells to integrate over.
  [[nodiscard]] const Mesh& elements() const { return split ? split->mesh : mesh; }

  Support support;
  std::size_t block;
  Mesh mesh;
  std::vector<Index> source_nodes;
  std::vector<Index> source_cells;  ///< Empty for the sides of a volume's cells
  std::optional<SplitMesh> split;
  std::vector<std::uint8_t> gauss_points;  ///< In each direction, for each of elements()
  bool under_integrated = false;           ///< Some cells would need more.
  double depth = 1;  ///< Of a 3D mesh of a 2D case, by which integrals are divided
  CellSizes sizes;
};

/// Fills in all that follows the piece's mesh and sources.
void prepare(Piece& piece, const Model& model);

/// Of a cell's corners.
struct CellSpan {
  Range radial;
  Range depth;
  double width = 0;  ///< Across the axis
};
CellSpan span_of(const Mesh& mesh, Index cell, const Placement& placement);

struct Layout {
  std::vector<Piece> pieces;
  std::uint32_t topology;  ///< See topology_of().
  Box bounds;
  Warnings warnings;
};

/// A checksum of all but the coordinates and the data.
std::uint32_t topology_of(const std::vector<Mesh>& blocks);

/// Blocks of lower dimension count only where they lie on the interface.
Layout make_layout(const std::vector<Mesh>& blocks, const Model& model,
                   const DomainOptions& options);

}  // namespace fsi_analytic
