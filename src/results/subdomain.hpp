// The cells of a result that lie in the fluid, in the solid or on the interface, with the
// quadrature rule that each needs.
#pragma once

#include <optional>

#include "mesh/polytopes.hpp"
#include "results/quantity.hpp"

namespace fsi_analytic {

struct CellSizes {
  std::size_t cells = 0;
  int dimension = 0;  ///< The case's, less one on the interface, and one in an axisymmetric mesh
  double volume = 0;  ///< In that dimension
  double across = 0;  ///< The sum of the cells' extents in distance from the axis
  double along = 0;   ///< And along it
};

/// The cells of one block that lie in one support.
struct Subdomain {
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
  const Placement* revolved_about = nullptr;  ///< For an axisymmetric mesh
  CellSizes sizes;
  int degree = 1;  ///< The cells' highest
};

/// Fills in all that follows the subdomain's mesh and sources.
void prepare(Subdomain& subdomain, const Model& model);

/// Of a cell's corners.
struct CellSpan {
  Range radial;
  Range axial;
  Range depth;
  double width = 0;  ///< Across the axis
};
CellSpan span_of(const Mesh& mesh, Index cell, const Placement& placement);

}  // namespace fsi_analytic
