#include "formats/vtk/foreign_order.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "formats/gmsh/types.hpp"
#include "mesh/element/basis.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// ours[i] = theirs[permutation[i]]
using Permutation = std::vector<int>;

Permutation unchanged(const Element& element) {
  Permutation order(element.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  return order;
}

std::vector<Permutation> other_orders(const Element& element) {
  std::vector<Permutation> orders;
  if (element.type == CellType::lagrange_hexahedron) {
    // File version 2.2 exchanged the last two of the twelve edges. meshio states version 0.1.
    Permutation& order = orders.emplace_back(unchanged(element));
    const std::ptrdiff_t per_edge = element.order - 1;
    const auto eleventh = order.begin() + 8 + 10 * per_edge;
    std::swap_ranges(eleventh, eleventh + per_edge, eleventh + per_edge);
  }
  if (const GmshType* gmsh = find_gmsh_type(element)) orders.push_back(gmsh->source);
  return orders;
}

/// How far the nodes lie from where the corners alone would put them, in sizes of their cell.
double misfit(const Mesh& mesh, std::span<const Index> cells, const Permutation& order) {
  double sum = 0;
  for (const Index cell : cells) {
    const Element& element = mesh.element(cell);
    const Tabulation& weights = corner_weights(element);
    const auto nodes = mesh.nodes(cell);
    double farthest = 0;
    for (std::size_t i = element.corners(); i < nodes.size(); ++i) {
      Vec3 straight{};
      for (std::size_t c = 0; c < element.corners(); ++c)
        straight += weights.value(c, i) * mesh.points[nodes[c]];
      farthest = std::max(farthest, norm(mesh.points[nodes[order[i]]] - straight));
    }
    sum += farthest / mesh.diameter(cell);
  }
  return sum / static_cast<double>(cells.size());
}

void reorder_nodes(Mesh& mesh, const Element& element, const Permutation& order) {
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (find_element(mesh.types[cell], mesh.nodes(cell).size()) != &element) continue;
    const std::vector<Index> theirs(mesh.nodes(cell).begin(), mesh.nodes(cell).end());
    for (std::size_t i = 0; i < theirs.size(); ++i)
      mesh.connectivity[mesh.offsets[cell] + i] = theirs[order[i]];
  }
}

}  // namespace

void mend_node_order(Mesh& mesh) {
  constexpr std::size_t sample_size = 32;
  constexpr double straight = 1e-3;    // A misfit that is rounding
  constexpr double far_better = 0.25;  // Curvature alone never favours another order so much.
  std::map<const Element*, std::vector<Index>> samples;
  bool is_full = false;  // For the kind of the cell before
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (is_full && mesh.repeats_kind(cell)) continue;
    const Element* element = find_element(mesh.types[cell], mesh.nodes(cell).size());
    is_full = element == nullptr || element->order <= 1 || samples[element].size() == sample_size;
    if (!is_full) samples[element].push_back(cell);
  }
  for (const auto& [element, cells] : samples) {
    const double as_given = misfit(mesh, cells, unchanged(*element));
    if (!(as_given > straight)) continue;
    for (const Permutation& order : other_orders(*element)) {
      if (!(misfit(mesh, cells, order) < far_better * as_given)) continue;
      reorder_nodes(mesh, *element, order);
      break;
    }
  }
}

}  // namespace fsi_analytic
