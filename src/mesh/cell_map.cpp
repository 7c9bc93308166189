#include "mesh/cell_map.hpp"

#include "support/simd.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

FSI_ANALYTIC_VECTORISED void add_nodes(const Mesh& mesh, std::span<const Index> nodes,
                                       const Tabulation& basis, double* columns) {
  const std::size_t points = basis.points;
  for (std::size_t which = 0; which < 4; ++which) {
    double* const __restrict x = columns + 3 * which * points;
    double* const __restrict y = x + points;
    double* const __restrict z = y + points;
    for (std::size_t a = 1; a < nodes.size(); ++a) {
      const Vec3 node = mesh.points[nodes[a]] - mesh.points[nodes[0]];
      const double* const factors =
          &(which == 0 ? basis.values : basis.gradients[which - 1])[a * points];
      FSI_ANALYTIC_INDEPENDENT
      for (std::size_t q = 0; q < points; ++q) {
        x[q] += factors[q] * node[0];
        y[q] += factors[q] * node[1];
        z[q] += factors[q] * node[2];
      }
    }
  }
}

}  // namespace

void CellMap::evaluate(const Mesh& mesh, Index cell, const Tabulation& basis) {
  points_ = basis.points;
  columns_.assign(12 * points_, 0);
  add_nodes(mesh, mesh.nodes(cell), basis, columns_.data());
}

}  // namespace fsi_analytic
