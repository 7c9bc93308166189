#include "diagnosis/sampler.hpp"

#include <Eigen/SVD>
#include <set>
#include <tuple>

#include "mesh/cell_map.hpp"
#include "mesh/coincidence.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/faces.hpp"
#include "support/memo.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// The test functions are smooth, so few points will do. Cells in 3D cost more, and get fewer.
const Rule& rule_for(const Element& element) {
  static Memo<const Element*, Rule> known;
  return known.get(&element, [&] {
    return compact_rule(element.shape, element.order + (element.dimension() == 3 ? 1 : 2));
  });
}

/// Returns a cell's shape functions at points that may come from another cell in the same place.
/// Each point is a weighted mean of that cell's corners, and so of the corners that match them.
const Tabulation& basis_at(const Mesh& mesh, Index cell, const CellPoints& points) {
  const auto own = mesh.corners(cell);
  std::vector<std::size_t> matching(points.corners.size());
  for (std::size_t c = 0; c < matching.size(); ++c) {
    const auto distance = [&](Index node) { return norm(mesh.points[node] - points.corners[c]); };
    matching[c] = std::ranges::min_element(own, {}, distance) - own.begin();
  }
  static Memo<std::tuple<const Element*, const Element*, decltype(matching)>, Tabulation> known;
  const Element& element = mesh.element(cell);
  return known.get({&element, points.element, matching}, [&] {
    const std::vector<Vec3>& corners = element.reference->corners;
    std::vector<Vec3> local(points.volumes.size());
    if (points.element == nullptr) {
      for (const Vec3& corner : corners) local[0] += corner / static_cast<double>(corners.size());
      return tabulate(element, local);
    }
    const Tabulation shares =
        tabulate(complete_element(points.element->shape, 1), rule_for(*points.element).points);
    for (std::size_t q = 0; q < local.size(); ++q) {
      for (std::size_t c = 0; c < matching.size(); ++c)
        local[q] += shares.value(c, q) * corners[matching[c]];
    }
    return tabulate(element, local);
  });
}

/// Returns the columns of the Jacobian. A flat cell takes its unit normal as the third.
std::array<Vec3, 3> tangents_at(const CellMap& map, std::size_t q, int dimension) {
  const Vec3 a = map.tangent(0, q);
  const Vec3 b = map.tangent(1, q);
  return {a, b, dimension == 2 ? unit(cross(a, b)) : map.tangent(2, q)};
}

std::vector<Vec3> middles_of(const Mesh& mesh) {
  std::vector<Vec3> middles(mesh.types.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    middles[cell] = mean_point(mesh, mesh.corners(cell));
  return middles;
}

}  // namespace

double Stencil::value(const SiteValues& field, int width, int k) const {
  double sum = 0;
  for (const Weight& weight : weights) sum += field[width * weight.site + k] * weight.value;
  return sum;
}

Vec3 Stencil::gradient(const SiteValues& field, int width, int k) const {
  Vec3 sum{};
  for (const Weight& weight : weights) sum += field[width * weight.site + k] * weight.gradient;
  return sum;
}

Vec3 Stencil::vector(const SiteValues& field) const {
  return {value(field, 3, 0), value(field, 3, 1), value(field, 3, 2)};
}

Tensor Stencil::vector_gradient(const SiteValues& field) const {
  Tensor rows{};
  for (int k = 0; k < 3; ++k) std::ranges::copy(gradient(field, 3, k), &rows[3 * k]);
  return rows;
}

Sampler::Sampler(Mesh mesh, bool on_cells) : mesh_(std::move(mesh)), on_cells_(on_cells) {
  if (!on_cells_) return;
  measures_ = measure_cells(mesh_);
  same_node_ = first_coincident(mesh_.points, rounding_tolerance(mesh_));
  cells_at_.resize(mesh_.points.size());
  for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
    for (const Index corner : mesh_.corners(cell)) cells_at_[same_node_[corner]].push_back(cell);
  }
}

CellPoints Sampler::points_of(Index cell) const {
  if (on_cells_) return {nullptr, {}, {measures_[cell].centroid}, {measures_[cell].size}};
  CellPoints points{&mesh_.element(cell), {}, {}, rule_for(mesh_.element(cell)).weights};
  for (const Index corner : mesh_.corners(cell)) points.corners.push_back(mesh_.points[corner]);
  CellMap map;
  map.evaluate(mesh_, mesh_.nodes(cell), basis_at(mesh_, cell, points));
  for (std::size_t q = 0; q < points.volumes.size(); ++q) {
    const auto [a, b, c] = tangents_at(map, q, points.element->dimension());
    points.positions.push_back(points.corners[0] + map.offset(q));
    points.volumes[q] *= std::abs(dot(a, cross(b, c)));
  }
  return points;
}

// The inverse of the Jacobian (a, b, c) has the rows b × c, c × a and a × b, over a·(b × c).
std::vector<Stencil> Sampler::interpolation(Index cell, const CellPoints& points) const {
  const Tabulation& basis = basis_at(mesh_, cell, points);
  CellMap map;
  map.evaluate(mesh_, mesh_.nodes(cell), basis);
  std::vector<Stencil> result(basis.points, {std::vector<Stencil::Weight>(basis.nodes)});
  for (std::size_t q = 0; q < basis.points; ++q) {
    const auto [a, b, c] = tangents_at(map, q, mesh_.dimension(cell));
    const std::array rows{cross(b, c), cross(c, a), cross(a, b)};
    for (std::size_t node = 0; node < basis.nodes; ++node) {
      const Vec3 slope = basis.gradient(node, q) / dot(a, rows[0]);
      result[q].weights[node] = {mesh_.nodes(cell)[node], basis.value(node, q),
                                 slope[0] * rows[0] + slope[1] * rows[1] + slope[2] * rows[2]};
    }
  }
  return result;
}

// Let the centroids of the neighbours lie at d_i from the cell's own. The gradient g that minimises
// Σ (f_i - f - g·d_i)² is Σ (f_i - f) M⁺ d_i, where M⁺ is the pseudo-inverse of M = Σ d_i d_iᵀ.
std::vector<Stencil> Sampler::reconstruction(Index cell, const CellPoints& points) const {
  std::set<Index> neighbours;
  for (const Index corner : mesh_.corners(cell))
    neighbours.insert(cells_at_[same_node_[corner]].begin(), cells_at_[same_node_[corner]].end());
  neighbours.erase(cell);
  const Vec3& centroid = measures_[cell].centroid;
  const auto d = [&](Index i) {
    return Eigen::Vector3d((measures_[i].centroid - centroid).data());
  };
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  for (const Index i : neighbours) moments += d(i) * d(i).transpose();

  // Across a single layer of cells, the centroids differ only by the rounding of the coordinates.
  constexpr double least_relative_spread = 1e-5;
  Eigen::JacobiSVD<Eigen::Matrix3d> svd(moments, Eigen::ComputeFullU | Eigen::ComputeFullV);
  svd.setThreshold(least_relative_spread * least_relative_spread);
  Stencil central{{{cell, 1, {}}}};
  for (const Index i : neighbours) {
    const Eigen::Vector3d weight = svd.solve(d(i));
    central.weights.push_back({i, 0, {weight[0], weight[1], weight[2]}});
    central.weights[0].gradient += -1 * central.weights.back().gradient;
  }
  std::vector<Stencil> result(points.positions.size(), central);
  for (std::size_t q = 0; q < result.size(); ++q) {
    for (Stencil::Weight& weight : result[q].weights)
      weight.value += dot(points.positions[q] - centroid, weight.gradient);
  }
  return result;
}

std::optional<std::vector<Index>> Sampler::cells_matching(const Sampler& other) const {
  std::vector<Index> cells =
      match_points(middles_of(other.mesh_), middles_of(mesh_), rounding_tolerance(mesh_));
  for (Index i = 0; i < std::ssize(cells); ++i) {
    if (cells[i] < 0 || mesh_.corners(cells[i]).size() != other.mesh_.corners(i).size())
      return std::nullopt;
  }
  return cells;
}

}  // namespace fsi_analytic
