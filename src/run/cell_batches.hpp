// Sorts the elements of a subdomain by how hard their errors are to integrate.
#pragma once

#include <vector>

#include "mesh/polytopes.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

/// Elements of one kind that need about the same quadrature rule.
struct CellBatch {
  /// A rule of this degree is enough in the worst case. Most errors need far less.
  int safe_degree;
  bool is_too_coarse = false;  ///< Some elements would need more than the finest rule that we take.
  std::vector<Index> cells;
  /// A few of the elements, evenly spread from the innermost to the outermost, on which smaller
  /// rules can be tried. It is empty if the batch is too small for that to pay.
  std::vector<Index> sample;
};

/// Whether the norms may use the rule of this degree. The error of a linear line, quadrilateral or
/// hexahedron is largest in its middle, where only an odd number of Gauss points has one.
bool is_useful_degree(const Element& element, int degree);

/// Takes a mesh without polytopes, and the measure of each of its cells.
std::vector<CellBatch> batch_cells(const Mesh& mesh, std::span<const CellMeasure> measures,
                                   Region region, const Model& model);

}  // namespace fsi_analytic
