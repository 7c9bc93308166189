#include "mesh/cell_map.hpp"

#include "support/pack.hpp"
#include "support/simd.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// Σ factor × node, for the points of each Pack and then for those that are left.
FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void combine(std::span<const Vec3> nodes,
                                                      const double* factors, std::size_t points,
                                                      double* columns) {
  std::size_t q = 0;
  for (; q + lanes <= points; q += lanes) {
    Pack x;
    Pack y;
    Pack z;
    for (std::size_t a = 1; a < nodes.size(); ++a) {
      const Pack factor = Pack::load(&factors[a * points + q]);
      x += factor * nodes[a][0];
      y += factor * nodes[a][1];
      z += factor * nodes[a][2];
    }
    x.store(&columns[q]);
    y.store(&columns[points + q]);
    z.store(&columns[2 * points + q]);
  }
  for (; q < points; ++q) {
    Vec3 sum{};
    for (std::size_t a = 1; a < nodes.size(); ++a) sum += factors[a * points + q] * nodes[a];
    for (std::size_t c = 0; c < 3; ++c) columns[c * points + q] = sum[c];
  }
}

}  // namespace

void CellMap::evaluate(const Mesh& mesh, std::span<const Index> nodes, const Tabulation& basis) {
  points_ = basis.points;
  columns_.resize(12 * points_);
  nodes_.resize(nodes.size());
  for (std::size_t a = 0; a < nodes.size(); ++a)
    nodes_[a] = mesh.points[nodes[a]] - mesh.points[nodes[0]];
  combine(nodes_, basis.values.data(), points_, columns_.data());
  for (std::size_t k = 0; k < 3; ++k)
    combine(nodes_, basis.gradients[k].data(), points_, &columns_[3 * (k + 1) * points_]);
}

}  // namespace fsi_analytic
