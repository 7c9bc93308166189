// The map from the reference cell to one cell of a mesh, at some points.
#pragma once

#include "mesh/element/basis.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Its storage is reused from cell to cell.
class CellMap {
 public:
  /// `nodes` are those of a cell or of one of its sides, and `basis` is of their element.
  void evaluate(const Mesh& mesh, std::span<const Index> nodes, const Tabulation& basis);

  /// From the cell's first node.
  [[nodiscard]] Vec3 offset(std::size_t point) const { return vector_at(0, point); }
  /// The derivative by reference coordinate k.
  [[nodiscard]] Vec3 tangent(std::size_t k, std::size_t point) const {
    return vector_at(k + 1, point);
  }

 private:
  [[nodiscard]] Vec3 vector_at(std::size_t which, std::size_t point) const {
    const double* const x = &columns_[3 * which * points_ + point];
    return {x[0], x[points_], x[2 * points_]};
  }

  std::size_t points_ = 0;
  std::vector<Vec3> nodes_;      ///< From the first
  std::vector<double> columns_;  ///< By vector, component and point
};

}  // namespace fsi_analytic
