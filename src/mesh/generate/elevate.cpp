#include "mesh/generate/elevate.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

double radius(const Vec3& point) { return std::hypot(point[0], point[1]); }

Vec3 plain_mean(std::span<const Vec3> points) {
  Vec3 sum{};
  for (const Vec3& point : points) sum += point - points[0];
  return points[0] + sum / static_cast<double>(points.size());
}

Vec3 middle(std::span<const Vec3> points, double round_from) {
  const bool round =
      std::ranges::all_of(points, [&](const Vec3& point) { return radius(point) >= round_from; });
  return round ? polar_mean(points) : plain_mean(points);
}

/// The node in the middle of an edge, face or cell. Where only some edges are curved, the node
/// takes its share of their bulge, as in transfinite interpolation.
Vec3 middle_node(std::span<const Vec3> corners, double round_from) {
  Vec3 position = middle(corners, round_from);
  if (corners.size() == 2 || position != plain_mean(corners)) return position;
  for (const auto [from, to] :
       reference_cell(corners.size() == 4 ? Shape::quadrilateral : Shape::hexahedron).edges) {
    const std::array ends{corners[from], corners[to]};
    position +=
        2 / static_cast<double>(corners.size()) * (middle(ends, round_from) - plain_mean(ends));
  }
  return position;
}

/// In a conforming mesh the lowest corner and the one opposite it identify an edge, face or cell.
std::uint64_t entity_key(std::span<const Index> corners) {
  const auto lowest = static_cast<std::size_t>(std::ranges::min_element(corners) - corners.begin());
  const std::size_t opposite = lowest ^ (corners.size() == 2 ? 1U : corners.size() == 4 ? 2U : 6U);
  return static_cast<std::uint64_t>(corners[lowest]) << 32U |
         static_cast<std::uint64_t>(corners[opposite]);
}

}  // namespace

Vec3 polar_mean(std::span<const Vec3> points) {
  const Vec3 mean = plain_mean(points);
  const auto above_first = [&](const Vec3& point) {
    return point[0] == points[0][0] && point[1] == points[0][1];
  };
  if (std::ranges::all_of(points, above_first)) return mean;
  Vec3 direction{};
  double excess = 0;
  for (const Vec3& point : points) {
    direction += Vec3{point[0], point[1], 0} / radius(point);
    excess += radius(point) - radius(points[0]);
  }
  return (radius(points[0]) + excess / static_cast<double>(points.size())) * unit(direction) +
         Vec3{0, 0, mean[2]};
}

Mesh elevate(const Mesh& mesh, double round_from) {
  Mesh result{
      .name = mesh.name, .points = mesh.points, .node_ids = mesh.node_ids, .groups = mesh.groups};
  std::int64_t last_id = std::ranges::max(mesh.node_ids);
  std::unordered_map<std::uint64_t, Index> added;
  std::map<Shape, std::vector<std::vector<int>>> parents_by_shape;
  std::vector<Index> nodes;
  std::vector<Index> corners;
  std::vector<Vec3> positions;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Shape shape = mesh.element(cell).shape;
    if (!parents_by_shape.contains(shape)) parents_by_shape[shape] = quadratic_parents(shape);
    nodes.clear();
    for (const auto& parents : parents_by_shape[shape]) {
      corners.clear();
      positions.clear();
      for (const int local : parents) {
        corners.push_back(mesh.nodes(cell)[local]);
        positions.push_back(mesh.points[corners.back()]);
      }
      if (corners.size() == 1) {
        nodes.push_back(corners[0]);
        continue;
      }
      const auto [entry, is_new] = added.try_emplace(entity_key(corners));
      if (is_new) entry->second = result.add_point(middle_node(positions, round_from), ++last_id);
      nodes.push_back(entry->second);
    }
    result.add_cell(complete_element(shape, 2).type, nodes);
  }
  return result;
}

}  // namespace fsi_analytic
