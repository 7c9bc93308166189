#include "domain/cell_check.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include "mesh/cell_map.hpp"
#include "mesh/coincidence.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/faces.hpp"
#include "parallel/threads.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

constexpr double float32_unit = 1.2e-7;  ///< Of the last place, at most

/// A simplex whose nodes lie where its corners would put them has one Jacobian throughout.
bool is_affine(const Mesh& mesh, Index cell, const Element& element) {
  if (element.shape != Shape::triangle && element.shape != Shape::tetrahedron) return false;
  const auto nodes = mesh.nodes(cell);
  if (element.order != 2) return element.order == 1;
  constexpr double straight = 1e-8;  // Squared: a ten-thousandth of the edge
  std::size_t middle = element.corners();
  for (const auto [from, to] : reference_cell(element.shape).edges) {
    const Vec3 edge = mesh.points[nodes[to]] - mesh.points[nodes[from]];
    const Vec3 sag = mesh.points[nodes[middle++]] - mesh.points[nodes[from]] - 0.5 * edge;
    if (dot(sag, sag) > straight * dot(edge, edge)) return false;
  }
  return true;
}

/// A quick test that clears nearly all linear hexahedra: the Jacobian has one sign at all corners.
bool has_sound_corners(const Mesh& mesh, Index cell) {
  constexpr std::array<std::array<int, 3>, 8> neighbours{
      {{1, 3, 4}, {2, 0, 5}, {3, 1, 6}, {0, 2, 7}, {7, 5, 0}, {4, 6, 1}, {5, 7, 2}, {6, 4, 3}}};
  const auto nodes = mesh.nodes(cell);
  Range jacobian;
  for (std::size_t corner = 0; corner < neighbours.size(); ++corner) {
    const auto edge = [&](int k) {
      return mesh.points[nodes[neighbours[corner][k]]] - mesh.points[nodes[corner]];
    };
    jacobian.add(dot(cross(edge(0), edge(1)), edge(2)));
  }
  return jacobian.low > 0 || jacobian.high < 0;
}

/// Tested at the Gauss points, since a collapsed cell's Jacobian rightly vanishes on its boundary.
bool is_twisted(const Mesh& mesh, Index cell) {
  if (is_polytope(mesh.types[cell])) return false;
  if (mesh.types[cell] == CellType::hexahedron && has_sound_corners(mesh, cell)) return false;
  const Element& element = mesh.element(cell);
  if (element.dimension() < 2 || is_affine(mesh, cell, element)) return false;

  const Tabulation& basis = quadrature(element, element.order + 1).basis;
  thread_local CellMap map;
  map.evaluate(mesh, mesh.nodes(cell), basis);
  Range jacobian;
  Vec3 first_normal{};
  for (std::size_t q = 0; q < basis.points; ++q) {
    const Vec3 normal = cross(map.tangent(0, q), map.tangent(1, q));
    if (first_normal == Vec3{}) first_normal = normal;
    jacobian.add(dot(normal, element.dimension() == 3 ? map.tangent(2, q) : first_normal));
  }
  if (jacobian.low > 0 || jacobian.high < 0) return false;
  constexpr double rounding = 1e-6;  // Of the largest value
  const double flat = std::pow(rounding * mesh.diameter(cell), 2) *
                      std::pow(mesh.diameter(cell), element.dimension() == 3 ? 1 : 2);
  return std::min(jacobian.high, -jacobian.low) > std::max(rounding * jacobian.width(), flat);
}

/// The cells of the highest dimension, ghosts included, of all pieces.
struct Copies {
  explicit Copies(const std::vector<const Mesh*>& pieces) {
    for (const Mesh* mesh : pieces) {
      const DataArray* flags = find_array(mesh->cell_data, ghost_array);
      for (Index cell = 0, highest = mesh->dimension(); cell < mesh->cell_count(); ++cell) {
        const double own = flags == nullptr ? 0 : flags->values[cell];
        if (mesh->dimension(cell) != highest || has_flag(own, hidden_cell)) continue;
        centres.push_back(mean_point(*mesh, mesh->corners(cell)));
        is_ghost.push_back(has_flag(own, duplicate_cell));
      }
    }
  }

  std::vector<Vec3> centres;
  std::vector<bool> is_ghost;
};

/// The lengths along one axis of a sample of edges, where the coordinates are largest.
struct EdgeSample {
  EdgeSample(const Mesh& mesh, std::size_t axis) {
    for (const Vec3& point : mesh.points) largest = std::max(largest, std::abs(point[axis]));
    const Index stride = std::max(1, mesh.cell_count() / 2000) | 1;
    for (Index cell = 0; cell < mesh.cell_count(); cell += stride) {
      Range span;
      for (const Index corner : mesh.corners(cell)) span.add(mesh.points[corner][axis]);
      if (!(span.width() > 0) || std::abs(span.middle()) < largest / 10) continue;
      ends.insert(ends.end(), {span.low, span.high});
      lengths.push_back(span.width());
    }
    std::ranges::sort(lengths);
  }

  /// The unit of the last decimal, if rounding to it has made equal lengths differ; otherwise 0.
  [[nodiscard]] double decimal_rounding() const {
    constexpr double fewest_units = 5;  // Lengths of 1 and 2 units are more likely meant.
    for (int digits = 2; digits <= 6; ++digits) {
      const double unit = std::pow(10.0, std::ceil(std::log10(largest)) - digits);
      const auto is_multiple = [&](double x) {
        return std::abs(x - std::round(x / unit) * unit) <= float32_unit * std::abs(x);
      };
      if (!std::ranges::all_of(ends, is_multiple)) continue;
      const auto one_apart = [&](double a, double b) {
        return a >= fewest_units * unit && std::round((b - a) / unit) == 1;
      };
      return std::ranges::adjacent_find(lengths, one_apart) != lengths.end() ? unit : 0;
    }
    return 0;
  }

  double largest = 0;
  std::vector<double> ends;
  std::vector<double> lengths;  ///< Increasing
};

}  // namespace

void require_untwisted(const Mesh& mesh) {
  constexpr std::size_t grain = 4096;
  std::vector<char> twisted(mesh.types.size());
  parallel_for(twisted.size(), grain, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i)
      twisted[i] = is_twisted(mesh, static_cast<Index>(i)) ? 1 : 0;
  });
  const auto found = std::ranges::find(twisted, 1);
  if (found == twisted.end()) return;
  const auto cell = static_cast<Index>(found - twisted.begin());
  refuse(
      "the Jacobian changes sign in {} of {}, such as the {} with {} at ({:.6g}). The likely cause "
      "is a node order that is not that of the file's format; otherwise such a cell is flat or "
      "folded",
      std::ranges::count(twisted, 1), counted(twisted.size(), "cell"),
      reference_cell(mesh.element(cell).shape).name, counted(mesh.nodes(cell).size(), "node"),
      fmt::join(mean_point(mesh, mesh.corners(cell)), ", "));
}

Warnings check_each_cell_once(const std::vector<const Mesh*>& pieces) {
  const Copies copies(pieces);
  const std::vector<Index> first = first_coincident(copies.centres, rounding_tolerance(*pieces[0]));
  std::vector<int> owners(first.size());
  std::vector<int> ghosts(first.size());
  for (std::size_t i = 0; i < first.size(); ++i) ++(copies.is_ghost[i] ? ghosts : owners)[first[i]];

  std::size_t orphans = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (owners[i] > 1) {
      refuse(
          "two cells lie at ({:.6g}), and would both count; list each piece once, and mark ghosts "
          "in the cell array {}",
          fmt::join(copies.centres[i], ", "), ghost_array);
    }
    if (owners[i] == 0 && ghosts[i] > 1) {
      refuse(
          "the cell at ({:.6g}) is a ghost in all its {} copies, and would not count; set {} to 0 "
          "in the piece that owns it",
          fmt::join(copies.centres[i], ", "), ghosts[i], ghost_array);
    }
    if (owners[i] == 0) orphans += ghosts[i];
  }
  if (orphans == 0) return {};
  return {fmt::format("no piece owns {}, which are left out; a piece may be missing",
                      counted(orphans, "ghost cell"))};
}

Warnings check_coordinate_digits(const Mesh& mesh) {
  constexpr double harmless = 1e-3;  // Of a cell. More shows in the order of quadratic elements.
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const EdgeSample edges(mesh, axis);
    if (edges.lengths.empty()) continue;
    const double size = edges.lengths[edges.lengths.size() / 2];
    const double unit = std::max(edges.decimal_rounding(),
                                 mesh.single_precision ? float32_unit * edges.largest : 0);
    const bool only_rounding_spans_it =
        size < 4 * float32_unit * edges.largest;  // As across a tilted plane
    if (unit > harmless * size && !only_rounding_spans_it) {
      return {fmt::format(
          "the coordinates have too few digits: {} is rounded to {:.1g}, in cells {:.2g} across, "
          "which adds an error of its own; write Float64, or more digits",
          "xyz"[axis], unit, size)};
    }
  }
  return {};
}

}  // namespace fsi_analytic
