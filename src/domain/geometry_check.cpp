#include "domain/geometry_check.hpp"

#include <map>

#include "domain/axisymmetry.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr double share_of_cell = 0.1;  ///< By which a node may miss a boundary
constexpr double one_percent = 0.01;   ///< Sizes that differ by less are meant to be the same.

struct Extent {
  std::vector<Vec3> corners;
  Box box;
  Range axial;
  Range radial;
  double cell = 0;  ///< The largest diameter
  int dimension = 0;
  double scale = 1;  ///< Already applied
};

Extent extent_of(const Mesh& mesh, const Outline& outline) {
  Extent extent{.dimension = mesh.dimension()};
  std::vector<bool> is_corner(mesh.points.size());
  for (const Index cell : mesh.body_cells()) {
    for (const Index corner : mesh.corners(cell)) is_corner[corner] = true;
    extent.cell = std::max(extent.cell, mesh.diameter(cell));
  }
  for (std::size_t node = 0; node < mesh.points.size(); ++node) {
    if (!is_corner[node]) continue;
    const Vec3& point = extent.corners.emplace_back(mesh.points[node]);
    add_to(extent.box, point);
    extent.axial.add(outline.axial(point));
    extent.radial.add(outline.distance(point));
  }
  return extent;
}

/// Float32 or six digits.
double rounding_in(const Box& box) {
  double largest = 0;
  for (const Range& range : box)
    largest = std::max({largest, std::abs(range.low), std::abs(range.high)});
  constexpr double sixth_digit = 1e-5;
  return sixth_digit * largest;
}

double radial_tolerance(const Geometry& geometry, double cell) {
  const double most =
      std::min(facet_allowance(geometry.inner), 0.25 * (geometry.outer - geometry.inner));
  return std::min(share_of_cell * cell, most) + point_tolerance(geometry);
}

bool about_equal(double a, double b) { return std::abs(a - b) <= one_percent * std::abs(b); }

/// The options that would make the mesh the whole length of the case, laid along x, y or z.
std::optional<std::string> fix_along(std::size_t axis, std::size_t across, bool centred,
                                     const Extent& extent, const Model& model) {
  const Geometry& geometry = model.parameters.geometry;
  const Placement& placement = model.placement;
  double scale = geometry.length / extent.box[axis].width();
  if (const double decade = std::pow(10, std::round(std::log10(scale))); about_equal(scale, decade))
    scale = decade;
  Vec3 origin{};
  for (std::size_t k = 0; k < 3 && centred; ++k)
    origin[k] = placement.tube || k == across ? extent.box[k].middle() : 0;
  origin[axis] = extent.box[axis].low;
  double radius = 0;
  for (const Vec3& corner : extent.corners) {
    const Vec3 d = corner - origin;
    radius =
        std::max(radius, scale * std::hypot(d[across], placement.tube ? d[3 - axis - across] : 0));
  }
  if (!about_equal(radius, geometry.outer) && !about_equal(radius, geometry.inner))
    return std::nullopt;
  constexpr double parallel = 0.999;  // A cosine
  std::vector<std::string> options;
  if (scale != 1) options.push_back(fmt::format("--scale {:.6g}", scale * extent.scale));
  if (placement.axis[axis] < parallel)
    options.push_back(fmt::format("--set geometry.axis={}", "xyz"[axis]));
  const bool loses_default =
      axis == 2 && placement.axis[axis] < parallel;  // Along z there is none.
  if (!placement.tube && (std::abs(placement.transverse[across]) < parallel || loses_default))
    options.push_back(fmt::format("--set geometry.transverse={}", "xyz"[across]));
  if (origin = scale * origin; norm(origin - placement.origin) > 1e-3 * geometry.inner) {
    options.push_back(fmt::format("--set geometry.origin=[{:.9g},{:.9g},{:.9g}]", origin[0],
                                  origin[1], origin[2]));
  }
  return options.empty() ? std::nullopt : std::optional(join(options, " "));
}

std::string likely_fix(const Extent& extent, const Model& model) {
  std::string best;
  for (const bool centred : {false, true}) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (const std::size_t across : {(axis + 1) % 3, (axis + 2) % 3}) {
        const auto fix = extent.box[axis].width() > 0
                             ? fix_along(axis, across, centred, extent, model)
                             : std::nullopt;
        if (fix && (best.empty() || fix->size() < best.size())) best = *fix;
      }
    }
  }
  const bool flat = model.placement.tube && extent.dimension == 2 && extent.box[2].width() == 0;
  if (!best.empty() && flat)
    return "The mesh is flat, as a channel's or an axisymmetric one is. It would fit with " + best;
  if (!best.empty()) return "It would fit with " + best;
  if (extent.dimension == 2 && model.placement.tube)
    return "The mesh is flat; for a channel, set dimension to 2";
  return "Check the case's dimension and geometry, the units (--scale) and the placement "
         "(geometry.origin, geometry.axis)";
}

/// As when the mesh is in metres and the case in millimetres. A part of the domain is not.
bool is_shrunken_copy(const Extent& extent, const Geometry& geometry) {
  const double along = extent.axial.width() / geometry.length;
  const double radius = extent.radial.high;
  if (about_equal(radius, geometry.inner) || about_equal(radius, geometry.outer)) return false;
  const bool in_proportion =
      about_equal(radius, along * geometry.outer) || about_equal(radius, along * geometry.inner);
  constexpr std::size_t few_probes = 8;  // These may be in proportion by chance.
  constexpr double far_smaller = 0.2;
  constexpr double smaller = 0.9;
  constexpr double tiny = 0.02;
  if (extent.dimension == 0)
    return in_proportion && along > 0 && along < far_smaller && extent.corners.size() > few_probes;
  return (in_proportion && along < smaller) || (along < tiny && radius < tiny * geometry.inner);
}

std::string advice_on_frame(const Outline& outline) {
  if (!outline.model().interface_moves()) return "";
  const std::string for_cut_cells =
      ". If the interface cuts through the cells, give --frame current and --region-array";
  return outline.is_bulging()
             ? for_cut_cells
             : ". If the coordinates are deformed, give --frame current" + for_cut_cells;
}

void check_overlap(const Mesh& mesh, Region region, std::span<const Index> cells) {
  std::vector<bool> inside(mesh.types.size());
  for (const Index cell : cells) inside[cell] = true;
  std::vector<std::pair<std::string, Box>> files;
  for (const Group& group : mesh.groups) {
    if (!group.is_file) continue;
    Box box;
    for (const Index cell : group.cells) {
      for (const Index node : inside[cell] ? mesh.corners(cell) : std::span<const Index>())
        add_to(box, mesh.points[node]);
    }
    if (box[0].empty() || mesh.dimension(cells[0]) == 0) continue;
    const auto same = [](const Range& a, const Range& b) {
      return std::abs(a.low - b.low) + std::abs(a.high - b.high) <= one_percent * a.width();
    };
    for (const auto& [other, other_box] : files) {
      if (std::ranges::equal(box, other_box, same))
        refuse("{} and {} both mesh the same part of the {}; give one of them", other, group.name,
               name(region));
    }
    files.emplace_back(group.name, box);
  }
}

}  // namespace

Warnings check_extent(const Mesh& mesh, const Outline& outline, double scale) {
  const Model& model = outline.model();
  const Geometry& geometry = outline.geometry();
  Extent extent = extent_of(mesh, outline);
  extent.scale = scale;
  if (extent.corners.empty()) refuse("the mesh has no cells but ghosts");
  const double ends = std::min(share_of_cell * extent.cell, one_percent * geometry.length) +
                      std::min(rounding_in(extent.box), one_percent * geometry.length) +
                      outline.axial_slack;
  const bool outside = extent.axial.low < -ends || extent.axial.high > geometry.length + ends ||
                       extent.radial.high > geometry.outer +
                                                radial_tolerance(geometry, extent.cell) +
                                                outline.radial_slack;
  const bool edge_on = extent.dimension == 2 && !model.placement.tube &&
                       extent.radial.high <= point_tolerance(geometry);
  const std::string spans = fmt::format(
      "the mesh spans {:.6g} to {:.6g} along the axis and reaches {:.6g} from it, and the case has "
      "length {}, inner {} and outer {}",
      extent.axial.low + 0.0, extent.axial.high + 0.0, extent.radial.high, geometry.length,
      geometry.inner, geometry.outer);
  if (outside || edge_on || is_shrunken_copy(extent, geometry))
    refuse("the mesh does not fit the case: {}. {}", spans, likely_fix(extent, model));
  if (!has_volume(mesh, model.placement)) return {};
  const auto reaches = [&](double radius) {
    return std::abs(extent.radial.high - radius) <=
           radial_tolerance(geometry, extent.cell) + outline.radial_slack;
  };
  if (extent.axial.low > ends || extent.axial.high < geometry.length - ends ||
      !(reaches(geometry.inner) || reaches(geometry.outer))) {
    return {fmt::format("only a part of the domain is meshed: {}", spans)};
  }
  return {};
}

void check_regions(const Mesh& mesh, std::span<const double> distance, const Outline& outline,
                   const Regions& regions) {
  const Model& model = outline.model();
  const Geometry& geometry = model.parameters.geometry;
  for (const Region region : both_regions) {
    const bool fluid = region == Region::fluid;
    const double facets = !fluid && model.placement.tube ? facet_allowance(geometry.inner) : 0;
    for (const Index cell : regions.cells[slot(region)]) {
      for (const Index corner : mesh.corners(cell)) {
        const double beyond =
            (fluid ? 1 : -1) * (distance[corner] - geometry.inner) - outline.radial_slack;
        if (beyond <= std::max(facets, point_tolerance(geometry)) ||
            beyond <= radial_tolerance(geometry, mesh.diameter(cell)))
          continue;
        refuse(
            "the mesh does not fit the case: node {} of the {} (found by {}) is {:.6g} from the "
            "axis, but geometry.inner is {}. Cells must end at the interface; check "
            "geometry.inner, or name the regions with --fluid and --solid{}",
            mesh.node_ids[corner], name(region), regions.found_by, distance[corner], geometry.inner,
            advice_on_frame(outline));
      }
    }
    check_overlap(mesh, region, regions.cells[slot(region)]);
  }
}

}  // namespace fsi_analytic
