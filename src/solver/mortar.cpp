#include "solver/mortar.hpp"

#include <Eigen/Dense>
#include <numbers>

#include "mesh/element/quadrature.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// A place on the unrolled interface: the position along the axis, and the angle about it.
using ChartPoint = Eigen::Vector2d;
using Polygon = std::vector<ChartPoint>;

double wedge_product(const ChartPoint& a, const ChartPoint& b) { return a[0] * b[1] - a[1] * b[0]; }

double signed_area(const Polygon& polygon) {
  double twice = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    twice += wedge_product(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return twice / 2;
}

/// The whole turns to add to `angle` that bring it nearest to `target`.
double turns_towards(double target, double angle) {
  return 2 * std::numbers::pi * std::round((target - angle) / (2 * std::numbers::pi));
}

/// An edge of the channel becomes a strip of unit width, so that it can be treated like a face.
Polygon unroll(const Mesh& mesh, const Facet& facet) {
  const Vec3& first = mesh.points[facet.nodes[0]];
  if (facet.element->dimension() == 1) {
    const double end = mesh.points[facet.nodes[1]][0];
    const double side = first[1] > 0 ? 0 : 2;
    return {{first[0], side}, {end, side}, {end, side + 1}, {first[0], side + 1}};
  }
  Polygon corners;
  for (std::size_t i = 0; i < facet.element->corners(); ++i) {
    const Vec3& point = mesh.points[facet.nodes[i]];
    const double angle = std::atan2(point[1], point[0]);
    corners.emplace_back(point[2], angle + turns_towards(std::atan2(first[1], first[0]), angle));
  }
  return corners;
}

/// The part of `polygon` that lies in the convex `window` (Sutherland and Hodgman).
Polygon clip(Polygon polygon, const Polygon& window) {
  const double sense = std::copysign(1.0, signed_area(window));
  for (std::size_t side = 0; side < window.size(); ++side) {
    const ChartPoint edge = window[(side + 1) % window.size()] - window[side];
    const auto depth = [&](const ChartPoint& p) {
      return sense * wedge_product(edge, p - window[side]);
    };
    Polygon inside;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const ChartPoint& from = polygon[i];
      const ChartPoint& to = polygon[(i + 1) % polygon.size()];
      if (depth(from) >= 0) inside.push_back(from);
      if (depth(from) * depth(to) < 0)
        inside.emplace_back(from + depth(from) / (depth(from) - depth(to)) * (to - from));
    }
    polygon = std::move(inside);
  }
  return polygon;
}

/// A rule in the chart, exact for the product of two biquadratic functions.
Rule polygon_rule(const Polygon& polygon) {
  static const Rule triangle = gauss_rule(Shape::triangle, 5);
  Rule rule;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const ChartPoint a = polygon[i - 1] - polygon[0];
    const ChartPoint b = polygon[i] - polygon[0];
    for (std::size_t q = 0; q < triangle.points.size(); ++q) {
      const ChartPoint p = polygon[0] + triangle.points[q][0] * a + triangle.points[q][1] * b;
      rule.points.push_back({p[0], p[1], 0});
      rule.weights.push_back(triangle.weights[q] * std::abs(wedge_product(a, b)));
    }
  }
  return rule;
}

/// The same rule in a facet's reference coordinates, by Newton's method on its bilinear map.
Rule pull_back(Rule rule, const Polygon& corners) {
  const ChartPoint along = corners[1] - corners[0];
  const ChartPoint up = corners.back() - corners[0];
  const ChartPoint twist =
      corners.size() == 4 ? ChartPoint(corners[2] - corners[1] - up) : ChartPoint::Zero();
  for (std::size_t q = 0; q < rule.points.size(); ++q) {
    const ChartPoint target = ChartPoint(rule.points[q][0], rule.points[q][1]) - corners[0];
    Eigen::Vector2d r(0.5, 0.5);
    Eigen::Matrix2d slope;
    for (int iteration = 0; iteration < 8; ++iteration) {
      slope << along + r[1] * twist, up + r[0] * twist;
      r += slope.inverse() * (target - r[0] * along - r[1] * up - r[0] * r[1] * twist);
    }
    rule.points[q] = {r[0], r[1], 0};
    rule.weights[q] /= std::abs(slope.determinant());
  }
  return rule;
}

struct Patch {
  const Facet* facet;
  Polygon corners;
  double covered = 0;  ///< The area that the other region's patches share with it
};

std::vector<Patch> patches_of(const RegionGrid& grid) {
  std::vector<Patch> patches;
  for (const Facet& facet : grid.facets(Place::interface))
    patches.push_back({&facet, unroll(grid.mesh, facet)});
  return patches;
}

/// Both integrals use the fluid's area, so the forces on the two regions balance exactly.
void integrate_overlap(const RegionGrid& fluid, const Patch& wet, const Patch& dry,
                       const Polygon& overlap, std::vector<MortarEntry>& entries) {
  const Rule chart = polygon_rule(overlap);
  Rule rule = pull_back(chart, wet.corners);
  const std::array facets{wet.facet, dry.facet};
  const std::array bases{tabulate(*wet.facet->element, rule.points),
                         tabulate(*dry.facet->element, pull_back(chart, dry.corners).points)};
  for (std::size_t q = 0; q < rule.points.size(); ++q)
    rule.weights[q] *= norm(fluid.area_vector(*wet.facet, bases[0], q));
  for (const Region region : both_regions) {
    const Tabulation& basis = bases[slot(region)];
    for (std::size_t i = 0; i < bases[0].nodes; ++i) {
      for (std::size_t j = 0; j < basis.nodes; ++j) {
        double sum = 0;
        for (std::size_t q = 0; q < rule.points.size(); ++q)
          sum += rule.weights[q] * bases[0].value(i, q) * basis.value(j, q);
        entries.push_back({wet.facet->nodes[i], region, facets[slot(region)]->nodes[j], sum});
      }
    }
  }
}

void require_covered(const std::vector<Patch>& patches, Region region) {
  for (const Patch& patch : patches) {
    const double share = patch.covered / std::abs(signed_area(patch.corners));
    if (std::abs(share - 1) <= 1e-3) continue;
    refuse(
        "the other region covers {:.1f}% of a side of {}_interface, at {:.4g} along the axis; "
        "solve needs both regions to have the same length and the same sector",
        100 * share, name(region), patch.corners[0][0]);
  }
}

}  // namespace

std::vector<MortarEntry> mortar_integrals(const RegionGrid& fluid, const RegionGrid& solid) {
  std::vector<Patch> wet_patches = patches_of(fluid);
  std::vector<Patch> dry_patches = patches_of(solid);
  std::vector<MortarEntry> entries;
  for (Patch& wet : wet_patches) {
    for (Patch& dry : dry_patches) {
      const double turns = turns_towards(wet.corners[0][1], dry.corners[0][1]);
      for (ChartPoint& corner : dry.corners) corner[1] += turns;
      const Polygon overlap = clip(dry.corners, wet.corners);
      const double area = std::abs(signed_area(overlap));
      if (area <= 1e-12 * std::abs(signed_area(wet.corners))) continue;
      wet.covered += area;
      dry.covered += area;
      integrate_overlap(fluid, wet, dry, overlap, entries);
    }
  }
  require_covered(wet_patches, Region::fluid);
  require_covered(dry_patches, Region::solid);
  return entries;
}

}  // namespace fsi_analytic
