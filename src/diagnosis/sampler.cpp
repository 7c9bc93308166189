#include "diagnosis/sampler.hpp"

#include <Eigen/SVD>
#include <numbers>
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
    return gauss_rule(element.shape, element.order + (element.dimension() == 3 ? 1 : 2));
  });
}

/// Returns the columns of the Jacobian. A flat cell takes its unit normal as the third.
std::array<Vec3, 3> tangents_at(const CellMap& map, std::size_t q, int dimension) {
  const Vec3 a = map.tangent(0, q);
  const Vec3 b = map.tangent(1, q);
  return {a, b, dimension == 2 ? unit(cross(a, b)) : map.tangent(2, q)};
}

/// Returns the reference coordinates of a point in a cell, which is taken to have straight edges.
Vec3 local_coordinates(const Mesh& mesh, Index cell, const Vec3& point) {
  const auto corners = mesh.corners(cell);
  const Element& linear = complete_element(mesh.element(cell).shape, 1);
  const double size = norm(mesh.points[corners[0]] - mean_point(mesh, corners));
  Vec3 local{};
  for (std::size_t c = 0; c < corners.size(); ++c) {
    constexpr double coincides = 1e-3;
    if (norm(mesh.points[corners[c]] - point) < coincides * size) return linear.nodes[c];
    local += linear.nodes[c] / static_cast<double>(corners.size());
  }
  constexpr int newton_steps = 3;
  CellMap map;
  for (int step = 0; step < newton_steps; ++step) {
    map.evaluate(mesh, corners, tabulate(linear, std::span(&local, 1)));
    const auto [a, b, c] = tangents_at(map, 0, linear.dimension());
    const Vec3 miss = (point - mesh.points[corners[0]] - map.offset(0)) / dot(a, cross(b, c));
    local += {dot(miss, cross(b, c)), dot(miss, cross(c, a)),
              linear.dimension() == 3 ? dot(miss, cross(a, b)) : 0};
  }
  return local;
}

/// Returns whether a cell contains the corners of another mesh's cell, up to its curvature.
bool contains_cell(const Mesh& mesh, Index cell, const Mesh& other, Index part) {
  constexpr double curvature_allowance = 0.1;
  if (is_polytope(mesh.types[cell])) return false;
  std::vector<Vec3> local;
  for (const Index corner : other.corners(part))
    local.push_back(local_coordinates(mesh, cell, other.points[corner]));
  return std::ranges::all_of(tabulate(complete_element(mesh.element(cell).shape, 1), local).values,
                             [](double share) { return share > -curvature_allowance; });
}

/// Returns a cell's shape functions at the points of a cell that it contains, or of itself. Each
/// point is a weighted mean of that cell's corners, and so of their reference coordinates here.
const Tabulation& basis_at(const Mesh& mesh, Index cell, const CellPoints& points) {
  // A cell is refined into 2, 3, 4 or 8 parts along an edge, so only a few tables are ever needed.
  constexpr double lattice = 24;
  std::vector<Vec3> corners;
  for (const Vec3& corner : points.corners) {
    for (double& coordinate : corners.emplace_back(local_coordinates(mesh, cell, corner)))
      coordinate = std::round(lattice * coordinate) / lattice;
  }
  static Memo<std::tuple<const Element*, const Element*, decltype(corners)>, Tabulation> known;
  const Element& element = mesh.element(cell);
  return known.get({&element, points.element, corners}, [&] {
    std::vector<Vec3> local(points.volumes.size());
    if (points.element == nullptr) {
      for (const Vec3& corner : corners) local[0] += corner / static_cast<double>(corners.size());
      return tabulate(element, local);
    }
    const Tabulation shares =
        tabulate(complete_element(points.element->shape, 1), rule_for(*points.element).points);
    for (std::size_t q = 0; q < local.size(); ++q) {
      for (std::size_t c = 0; c < corners.size(); ++c) local[q] += shares.value(c, q) * corners[c];
    }
    return tabulate(element, local);
  });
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

Matrix3 Stencil::vector_gradient(const SiteValues& field) const {
  return {{gradient(field, 3, 0), gradient(field, 3, 1), gradient(field, 3, 2)}};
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

std::vector<Vec3> Sampler::sites() const {
  return on_cells_ ? centroids_of(measures_) : mesh_.points;
}

CellPoints Sampler::points_of(Index cell) const {
  std::vector<Vec3> corners;
  for (const Index corner : mesh_.corners(cell)) corners.push_back(mesh_.points[corner]);
  if (on_cells_) return {nullptr, corners, {measures_[cell].centroid}, {measures_[cell].size}};
  CellPoints points{&mesh_.element(cell), corners, {}, rule_for(mesh_.element(cell)).weights};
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

std::optional<std::vector<Index>> Sampler::cells_containing(const Sampler& other) const {
  const std::vector<Vec3> wanted = middles_of(other.mesh_);
  const std::vector<Vec3> middles = middles_of(mesh_);
  std::vector<Index> cells = match_points(wanted, middles, rounding_tolerance(mesh_));
  if (std::ranges::count(cells, -1) == 0 && cells.size() == middles.size()) return cells;

  // A cell that contains a point has its middle within `reach` of it, along any direction.
  double reach = 0;
  std::multimap<double, Index> by_coordinate;
  for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
    by_coordinate.emplace(middles[cell][0] + middles[cell][1] + middles[cell][2], cell);
    for (const Index corner : mesh_.corners(cell))
      reach = std::max(reach, norm(mesh_.points[corner] - middles[cell]));
  }
  for (Index i = 0; i < std::ssize(cells); ++i) {
    const double coordinate = wanted[i][0] + wanted[i][1] + wanted[i][2];
    const auto last = by_coordinate.upper_bound(coordinate + std::numbers::sqrt3 * reach);
    const auto found =
        std::find_if(by_coordinate.lower_bound(coordinate - std::numbers::sqrt3 * reach), last,
                     [&](auto& entry) {
                       return norm(middles[entry.second] - wanted[i]) <= reach &&
                              contains_cell(mesh_, entry.second, other.mesh_, i);
                     });
    if (found == last) return std::nullopt;
    cells[i] = found->second;
  }
  return cells;
}

}  // namespace fsi_analytic
