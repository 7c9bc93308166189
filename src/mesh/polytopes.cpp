#include "mesh/polytopes.hpp"

#include <algorithm>

#include "mesh/cell_map.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/faces.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

Index add_mean_point(SplitMesh& split, std::span<const Index> nodes) {
  split.sources.emplace_back(nodes.begin(), nodes.end());
  return split.mesh.add_point(mean_point(split.mesh, nodes), -1);
}

void add_fan(SplitMesh& split, std::span<const Index> rim, std::span<const Index> apexes) {
  for (std::size_t i = 0; i < rim.size(); ++i) {
    std::vector<Index> simplex{rim[i], rim[(i + 1) % rim.size()]};
    simplex.insert(simplex.end(), apexes.begin(), apexes.end());
    split.mesh.add_cell(apexes.size() == 1 ? CellType::triangle : CellType::tetrahedron, simplex);
  }
}

}  // namespace

void SplitMesh::extend(std::vector<double>& values, std::size_t components) const {
  for (const auto& nodes : sources) {
    for (std::size_t k = 0; k < components; ++k) {
      double sum = 0;
      for (const Index node : nodes) sum += values[node * components + k];
      values.push_back(sum / static_cast<double>(nodes.size()));
    }
  }
}

bool has_polytopes(const Mesh& mesh) { return std::ranges::any_of(mesh.types, is_polytope); }

SplitMesh split_polytopes(const Mesh& mesh) {
  SplitMesh split;
  split.mesh.points = mesh.points;
  split.mesh.node_ids = mesh.node_ids;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto nodes = mesh.nodes(cell);
    if (mesh.types[cell] == CellType::polygon) {
      add_fan(split, nodes, std::array{add_mean_point(split, nodes)});
    } else if (mesh.types[cell] == CellType::polyhedron) {
      const Index centre = add_mean_point(split, nodes);
      for (const auto& face : mesh.polyhedron_faces.at(cell))
        add_fan(split, face, std::array{add_mean_point(split, face), centre});
    } else {
      split.mesh.add_cell(mesh.types[cell], nodes);
    }
    split.parents.resize(split.mesh.types.size(), cell);
  }
  return split;
}

CellMeasure measure_cell(const Mesh& mesh, Index cell) {
  const Element& element = mesh.element(cell);
  const auto& [rule, basis] = quadrature(element, (3 * element.order + 1) / 2);
  thread_local CellMap map;
  map.evaluate(mesh, mesh.nodes(cell), basis);
  const Vec3& origin = mesh.points[mesh.nodes(cell)[0]];
  const int dimension = element.dimension();
  double size = 0;
  Vec3 moment{};
  Range stretches;
  for (std::size_t q = 0; q < basis.points; ++q) {
    const Vec3 area = cross(map.tangent(0, q), map.tangent(1, q));
    const double stretch = dimension == 3 ? std::abs(dot(area, map.tangent(2, q)))
                                          : norm(dimension == 2 ? area : map.tangent(0, q));
    size += rule.weights[q] * stretch;
    moment += rule.weights[q] * stretch * map.offset(q);
    stretches.add(stretch);
  }
  if (!(size > 0)) return {size, origin};
  return {size, origin + moment / size, stretches.width() / (stretches.low + stretches.high)};
}

std::vector<CellMeasure> measure_cells(const Mesh& mesh) {
  std::vector<CellMeasure> measures(mesh.types.size());
  if (!has_polytopes(mesh)) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell)
      measures[cell] = measure_cell(mesh, cell);
    return measures;
  }
  const SplitMesh split = split_polytopes(mesh);
  for (Index cell = 0; cell < split.mesh.cell_count(); ++cell) {
    const CellMeasure part = measure_cell(split.mesh, cell);
    CellMeasure& whole = measures[split.parents[cell]];
    whole.size += part.size;
    whole.centroid +=
        (whole.size > 0 ? part.size / whole.size : 1) * (part.centroid - whole.centroid);
  }
  return measures;
}

double total_size(const Mesh& mesh) {
  long double sum = 0;
  for (const CellMeasure& cell : measure_cells(mesh)) sum += cell.size;
  return static_cast<double>(sum);
}

std::vector<Vec3> centroids_of(const std::vector<CellMeasure>& measures) {
  std::vector<Vec3> centroids(measures.size());
  std::ranges::transform(measures, centroids.begin(), &CellMeasure::centroid);
  return centroids;
}

}  // namespace fsi_analytic
