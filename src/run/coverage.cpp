#include "run/coverage.hpp"

#include <numbers>

#include "mesh/coincidence.hpp"
#include "mesh/faces.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

Box bounds_of(const std::vector<Mesh>& blocks) {
  Box bounds;
  for (const Mesh& block : blocks) {
    for (const Vec3& point : block.points) add_to(bounds, point);
  }
  return bounds;
}

void require_same_part(const RunMesh& first, const std::vector<Mesh>& blocks, const Model& model) {
  constexpr double missing_part = 0.2;  // Of the extent: what one of a few pieces takes away
  const Box bounds = bounds_of(blocks);
  const Excursion motion = model.family->excursion();
  for (std::size_t k = 0; k < 3; ++k) {
    const auto [now, before] = std::tie(bounds[k], first.bounds[k]);
    const double slack = missing_part * before.width() +
                         facet_allowance(model.parameters.geometry.inner) +
                         2 * (motion.along * std::abs(model.placement.axis[k]) + motion.across);
    if (std::max(std::abs(now.low - before.low), std::abs(now.high - before.high)) <= slack)
      continue;
    refuse(
        "it spans {:.6g} to {:.6g} in {}, but the first step {:.6g} to {:.6g}. A part may be "
        "missing; if the files are pieces of one instant, give the .pvtu or .pvd that lists them",
        now.low, now.high, "xyz"[k], before.low, before.high);
  }
}

double whole_size(Support support, const Parameters& parameters, bool in_meridian) {
  const Geometry& geometry = parameters.geometry;
  std::array sections{geometry.inner, geometry.outer - geometry.inner, 1.0};  // By Support
  if (in_meridian) return geometry.length * sections[slot(support)];
  if (parameters.dimension == 2) return 2 * geometry.length * sections[slot(support)];
  sections = {geometry.inner * geometry.inner,
              geometry.outer * geometry.outer - geometry.inner * geometry.inner,
              2 * geometry.inner};
  return std::numbers::pi * geometry.length * sections[slot(support)];
}

void require_within_domain(double size, Support support, const Parameters& parameters) {
  constexpr double with_facets = 1.1;  // A coarse wall can be that much thicker than the case's.
  if (const double whole = whole_size(support, parameters); size > with_facets * whole)
    refuse("its cells cover {:.4g}, but the whole domain is only {:.4g}; some overlap", size,
           whole);
}

bool is_covered_by(const Mesh& part, std::span<const Mesh* const> others) {
  constexpr std::size_t samples = 15;
  std::vector<Vec3> uncovered;
  uncovered.reserve(samples);
  for (std::size_t i = 0; i < samples; ++i) {
    const auto cell = static_cast<Index>(i * part.types.size() / samples);
    uncovered.push_back(mean_point(part, part.corners(cell)));
  }
  for (const Mesh* other : others) {
    const double slack = rounding_tolerance(*other);
    for (Index cell = 0; cell < other->cell_count(); ++cell) {
      Box box;
      for (const Index node : other->corners(cell)) add_to(box, other->points[node]);
      std::erase_if(uncovered, [&](const Vec3& point) {
        return std::ranges::equal(point, box, [&](double x, const Range& range) {
          return x >= range.low - slack && x <= range.high + slack;
        });
      });
    }
  }
  return 4 * uncovered.size() < samples;
}

}  // namespace fsi_analytic
