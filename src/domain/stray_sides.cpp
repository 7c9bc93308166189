#include "domain/stray_sides.hpp"
#include "mesh/coincidence.hpp"

#include <algorithm>
#include <cmath>

namespace fsi_analytic {
namespace {

struct PlacedSide {
  PlacedSide(const Mesh& mesh, Side of, std::span<const Index> corners)
      : side(of),
        centre(mean_point(mesh, corners)),
        normal(outward_normal(mesh, of, corners)),
        depth(dot(normal, centre - mean_point(mesh, mesh.corners(of.cell)))) {
    for (const Index corner : corners)
      radius = std::max(radius, norm(mesh.points[corner] - centre));
  }

  Side side;
  Vec3 centre;
  Vec3 normal;
  double depth;  ///< Of the cell's centre below it
  double radius = 0;
};

/// A plane through the axis, or a face of a slab.
bool is_on_symmetry_plane(const PlacedSide& side, const Outline& outline) {
  constexpr double tilt = 0.05;
  const Placement& placement = outline.placement();
  return std::abs(dot(side.normal, placement.axis)) < tilt &&
         std::abs(dot(side.normal, placement.offset(side.centre))) <
             facet_allowance(outline.geometry().inner);
}

bool touch(const PlacedSide& a, const PlacedSide& b) {
  constexpr double opposite = -0.9;
  const Vec3 gap = b.centre - a.centre;
  return dot(a.normal, b.normal) < opposite && norm(gap) < std::max(a.radius, b.radius) &&
         std::abs(dot(gap, a.normal)) < 0.5 * std::max(a.depth, b.depth);
}

std::vector<Side> untouched(std::vector<PlacedSide> sides) {
  const auto key = [](const PlacedSide& side) { return skew_coordinate(side.centre); };
  std::ranges::sort(sides, {}, key);
  std::vector<bool> touched(sides.size());
  for (std::size_t i = 0; i < sides.size(); ++i) {
    // The larger of two sides finds the smaller.
    auto other = std::ranges::lower_bound(sides, key(sides[i]) - sides[i].radius, {}, key);
    for (; other != sides.end() && key(*other) <= key(sides[i]) + sides[i].radius; ++other) {
      if (touch(sides[i], *other)) touched[i] = touched[other - sides.begin()] = true;
    }
  }
  std::vector<Side> rest;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (!touched[i]) rest.push_back(sides[i].side);
  }
  return rest;
}

}  // namespace

std::vector<Side> stray_sides(const Mesh& mesh, const std::vector<Boundary>& boundaries,
                              const Outline& outline) {
  std::vector<std::pair<Index, int>> known;
  for (const Boundary& boundary : boundaries) {
    for (const Side& side : boundary.sides) known.emplace_back(side.cell, side.number);
  }
  std::ranges::sort(known);

  std::vector<PlacedSide> others;
  SideNodes nodes;
  for (const Side& side : exterior_sides(mesh)) {
    if (std::ranges::binary_search(known, std::pair(side.cell, side.number))) continue;
    get_side(mesh, side, nodes);
    const PlacedSide placed(mesh, side, nodes.corners());
    const bool collapsed = !is_finite(placed.normal);
    if (!collapsed && !is_on_symmetry_plane(placed, outline)) others.push_back(placed);
  }
  return untouched(std::move(others));
}

}  // namespace fsi_analytic
