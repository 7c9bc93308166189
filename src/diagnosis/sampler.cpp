#include "diagnosis/sampler.hpp"

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <Eigen/QR>
#include <algorithm>
#include <tuple>

#include "mesh/coincidence.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/faces.hpp"
#include "support/memo.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// The test functions are smooth, and 3D cells are dear.
const Rule& rule_for(const Element& element) {
  static Memo<const Element*, Rule> known;
  return known.get(&element, [&] {
    return compact_rule(element.shape, element.order + (element.dimension() == 3 ? 1 : 2));
  });
}

/// Four rows for each point of `host`'s rule, and a column for each of `element`'s nodes. The
/// host's corner i is the element's corner `corners[i]`.
Eigen::MatrixXd tabulate_jets(const Element& element, const Element* host,
                              const std::vector<std::size_t>& corners) {
  const std::vector<Vec3>& own = reference_cell(element.shape).corners;
  std::vector<Vec3> points(host == nullptr ? 1 : rule_for(*host).points.size());
  if (host == nullptr) {
    for (const Vec3& corner : own) points[0] += corner / static_cast<double>(own.size());
  } else {
    const Tabulation shares = tabulate(complete_element(host->shape, 1), rule_for(*host).points);
    for (std::size_t q = 0; q < points.size(); ++q) {
      for (std::size_t c = 0; c < corners.size(); ++c)
        points[q] += shares.value(c, q) * own[corners[c]];
    }
  }
  const Tabulation basis = tabulate(element, points);
  Eigen::MatrixXd table(4 * basis.points, basis.nodes);
  for (Eigen::Index node = 0; node < table.cols(); ++node) {
    for (Eigen::Index q = 0; q < table.rows() / 4; ++q) {
      const Vec3 slope = basis.gradient(node, q);
      table.col(node).segment<4>(4 * q) =
          Eigen::Vector4d(basis.value(node, q), slope[0], slope[1], slope[2]);
    }
  }
  return table;
}

const Eigen::MatrixXd& jets_at(const Mesh& mesh, Index cell, const CellPoints& points) {
  std::vector<std::size_t> corners;
  corners.reserve(points.corners.size());
  const auto own = mesh.corners(cell);
  for (const Vec3& corner : points.corners)
    corners.push_back(std::ranges::min_element(
                          own, {}, [&](Index node) { return norm(mesh.points[node] - corner); }) -
                      own.begin());
  static Memo<std::tuple<const Element*, const Element*, std::vector<std::size_t>>, Eigen::MatrixXd>
      known;
  const Element& element = mesh.element(cell);
  return known.get({&element, points.element, corners},
                   [&] { return tabulate_jets(element, points.element, corners); });
}

Eigen::MatrixX3d positions_of(const Mesh& mesh, Index cell) {
  const auto nodes = mesh.nodes(cell);
  Eigen::MatrixX3d positions(nodes.size(), 3);
  for (Eigen::Index i = 0; i < positions.rows(); ++i)
    positions.row(i) = Eigen::RowVector3d(mesh.points[nodes[i]].data());
  return positions;
}

/// Its rows are the tangents. A flat cell takes its unit normal as the third.
Eigen::Matrix3d tangents_at(const Eigen::MatrixX3d& geometry, Eigen::Index q, int dimension) {
  Eigen::Matrix3d tangents = geometry.middleRows<3>(4 * q + 1);
  if (dimension == 2) tangents.row(2) = tangents.row(0).cross(tangents.row(1)).normalized();
  return tangents;
}

std::vector<Vec3> middles_of(const Mesh& mesh) {
  std::vector<Vec3> middles(mesh.types.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    middles[cell] = mean_point(mesh, mesh.corners(cell));
  return middles;
}

}  // namespace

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
  const Eigen::MatrixX3d geometry = jets_at(mesh_, cell, points) * positions_of(mesh_, cell);
  for (Eigen::Index q = 0; q < std::ssize(points.volumes); ++q) {
    points.positions.push_back({geometry(4 * q, 0), geometry(4 * q, 1), geometry(4 * q, 2)});
    points.volumes[q] *=
        std::abs(tangents_at(geometry, q, points.element->dimension()).determinant());
  }
  return points;
}

Stencil Sampler::stencil(Index cell, const CellPoints& points) const {
  return on_cells_ ? reconstruction(cell, points) : interpolation(cell, points);
}

Stencil Sampler::interpolation(Index cell, const CellPoints& points) const {
  Stencil stencil{{mesh_.nodes(cell).begin(), mesh_.nodes(cell).end()},
                  jets_at(mesh_, cell, points)};
  const Eigen::MatrixX3d geometry = stencil.weights * positions_of(mesh_, cell);
  for (Eigen::Index q = 0; q < geometry.rows() / 4; ++q) {
    auto gradients = stencil.weights.middleRows<3>(4 * q + 1);
    gradients = tangents_at(geometry, q, mesh_.dimension(cell)).inverse() * gradients;
  }
  return stencil;
}

Stencil Sampler::reconstruction(Index cell, const CellPoints& points) const {
  Stencil stencil;
  for (const Index corner : mesh_.corners(cell))
    std::ranges::copy(cells_at_[same_node_[corner]], std::back_inserter(stencil.entries));
  std::ranges::sort(stencil.entries);
  stencil.entries.erase(std::ranges::unique(stencil.entries).begin(), stencil.entries.end());

  const Eigen::Index count = std::ssize(stencil.entries);
  const Eigen::Index own = std::ranges::find(stencil.entries, cell) - stencil.entries.begin();
  const auto offset = [&](const Vec3& point) {
    return Eigen::RowVector3d((point - measures_[cell].centroid).data());
  };
  Eigen::MatrixX3d offsets(count, 3);
  for (Eigen::Index i = 0; i < count; ++i)
    offsets.row(i) = offset(measures_[stencil.entries[i]].centroid);
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> solver;
  constexpr double flat = 1e-5;  // Of the neighbours' spread: in that direction there are none.
  Eigen::MatrixXd gradient = solver.setThreshold(flat).compute(offsets).pseudoInverse();
  gradient.col(own) -= gradient.rowwise().sum().eval();

  stencil.weights.resize(4 * std::ssize(points.positions), count);
  for (Eigen::Index q = 0; q < std::ssize(points.positions); ++q) {
    stencil.weights.row(4 * q) =
        Eigen::RowVectorXd::Unit(count, own) + offset(points.positions[q]) * gradient;
    stencil.weights.middleRows<3>(4 * q + 1) = gradient;
  }
  return stencil;
}

std::optional<std::vector<Index>> Sampler::twins_of(const Sampler& other) const {
  std::vector<Index> twins =
      match_points(middles_of(other.mesh_), middles_of(mesh_), rounding_tolerance(mesh_));
  for (Index cell = 0; cell < std::ssize(twins); ++cell) {
    if (twins[cell] < 0 || mesh_.corners(twins[cell]).size() != other.mesh_.corners(cell).size())
      return std::nullopt;
  }
  return twins;
}

}  // namespace fsi_analytic
