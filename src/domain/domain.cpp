#include "domain/domain.hpp"

#include <fmt/ranges.h>

#include "domain/axisymmetry.hpp"
#include "domain/cell_check.hpp"
#include "domain/geometry_check.hpp"
#include "domain/stray_sides.hpp"
#include "parallel/threads.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<Vec3> tagged_points(const Mesh& mesh, const std::string& word) {
  std::vector<Index> cells;
  for (const Group* group : groups_called(mesh, word))
    cells.insert(cells.end(), group->cells.begin(), group->cells.end());
  const auto colon = word.rfind(':');
  const DataArray* array =
      colon == std::string::npos ? nullptr : find_array(mesh.cell_data, word.substr(0, colon));
  const auto value = parse_number(word.substr(colon + 1));
  for (Index cell = 0; array != nullptr && array->components == 1 && cell < mesh.cell_count();
       ++cell) {
    if (array->values[cell] == value) cells.push_back(cell);
  }
  // Gmsh numbers the groups of each dimension apart, so a tag may name a region too.
  std::erase_if(cells, [&, highest = mesh.dimension()](Index cell) {
    return highest > 0 && mesh.dimension(cell) == highest;
  });
  if (cells.empty()) refuse("no group of faces is called {}; {}", quote(word), list_tags(mesh));
  return extract(mesh, cells).mesh.points;
}

void override_boundary(Domain& domain, const Mesh& mesh, const Model& model,
                       const std::string& assignment) {
  const auto equals = assignment.find('=');
  if (equals == std::string::npos)
    refuse("--boundary {} needs the form NAME=GROUP, such as fluid_inlet=inflow",
           quote(assignment));
  const Boundary& blank =
      possible_boundaries()[choose("boundary", assignment.substr(0, equals), boundary_names())];
  const auto part = std::ranges::find(domain.regions, blank.region, &RegionMesh::region);
  if (part == domain.regions.end())
    refuse("--boundary {}: the mesh has no {}", quote(assignment), name(blank.region));
  Boundary boundary =
      boundary_through(blank, part->mesh, tagged_points(mesh, assignment.substr(equals + 1)));
  if (boundary.nodes.empty())
    refuse("--boundary {}: those faces are not on the outside of the {}", quote(assignment),
           name(blank.region));
  SideNodes nodes;
  for (const Side& side : boundary.sides) {
    get_side(part->mesh, side, nodes);
    if (dot(outward_normal(part->mesh, side, nodes.corners()),
            boundary.normal(model.placement, mean_point(part->mesh, nodes.corners()))) > 0.01)
      continue;
    refuse(
        "--boundary {}: those faces do not look the way that {} does, so its traction would be "
        "wrong there; check geometry.axis",
        quote(assignment), blank.name());
  }
  std::erase_if(part->boundaries,
                [&](const Boundary& found) { return found.place == blank.place; });
  part->boundaries.push_back(std::move(boundary));
  std::ranges::sort(part->boundaries, {}, &Boundary::place);
}

/// Faceting and rounding scatter nodes about a radius; a wrong radius puts them all to one side.
void check_radii(const RegionMesh& part, const Outline& outline, Warnings& warnings) {
  const Geometry& geometry = outline.geometry();
  for (const auto& [place, radius] :
       {std::pair{Place::interface, geometry.inner}, std::pair{Place::wall, geometry.outer}}) {
    const Boundary* boundary = part.boundary(place);
    if (boundary == nullptr) continue;
    Range found;
    for (const Index node : boundary->nodes) found.add(outline.distance(part.mesh.points[node]));
    if (std::max(found.low - radius, radius - found.high) <= point_tolerance(geometry)) continue;
    warnings.push_back(fmt::format(
        "the nodes of {} are {:.6g} to {:.6g} from the axis, but the case puts it at {}",
        boundary->name(), found.low, found.high, radius));
  }
}

void check_reach(const RegionMesh& part, const Outline& outline, Warnings& warnings) {
  const Model& model = outline.model();
  Range found;
  for (const Vec3& point : part.mesh.points) found.add(outline.distance(point));
  model.require_within_reach(part.region, found.low);
  model.require_within_reach(part.region, found.high);
  const double beyond = found.high - outline.geometry().inner;
  const bool has_layer = model.family->wavenumbers(Region::fluid).decay > 0;
  if (part.region == Region::fluid && has_layer &&
      beyond * model.family->wavenumbers(Region::fluid).across > 1) {
    warnings.push_back(
        fmt::format("fluid nodes lie up to {:.3g} beyond the interface, which is more than the "
                    "boundary layer is thick; the solution grows quickly there",
                    beyond));
  }
}

void check_outside(const RegionMesh& part, const Outline& outline, Warnings& warnings) {
  const std::vector<Side> strays = stray_sides(part.mesh, part.boundaries, outline);
  if (strays.empty()) return;
  SideNodes nodes;
  get_side(part.mesh, strays[0], nodes);
  const Vec3 centre = mean_point(part.mesh, nodes.corners());
  warnings.push_back(fmt::format(
      "the {} has {} in no boundary, as at ({:.6g}), which is {:.6g} from the axis; the mesh has a "
      "hole there, or departs from the case's geometry",
      name(part.region), counted(strays.size(), "outer face"), fmt::join(centre, ", "),
      outline.distance(centre)));
}

Outline outline_for(const Mesh& mesh, const Model& model, const DomainOptions& options) {
  Outline outline(model, options.frame, options.time);
  const Geometry& geometry = outline.geometry();
  if (options.is_result) {
    // A solver may also bend the ends, so that they meet the sloping interface at right angles.
    const Excursion excursion = model.family->excursion();
    const double slope = excursion.across * model.family->wavenumbers(Region::fluid).along;
    outline.axial_slack = excursion.along + slope * geometry.inner / 2;
  }
  if (may_be_cut(options, model)) {
    Range cells{0, 0};
    for (const Index cell : mesh.body_cells()) cells.add(mesh.diameter(cell));
    constexpr double most_stretch = 4;  // Of distances, by Outline::distance()
    outline.radial_slack = most_stretch * cells.high;
  } else if (options.is_result && outline.is_bulging()) {
    constexpr double solver_error =
        0.3;  // Of the thinner region; beyond it, one could be taken for the other.
    outline.radial_slack = solver_error * std::min(geometry.inner, geometry.outer - geometry.inner);
  }
  return outline;
}

RegionMesh extract_region(const Mesh& mesh, Region region, std::vector<Index> cells,
                          const Outline& outline, bool with_boundaries) {
  Submesh part = extract(mesh, cells);
  require_untwisted(part.mesh);
  std::vector<Boundary> boundaries;
  if (with_boundaries) boundaries = find_boundaries(part.mesh, region, outline);
  return {region, std::move(part.mesh), std::move(part.source_nodes), std::move(cells),
          std::move(boundaries)};
}

Regions fitting_regions(const Mesh& mesh, const Outline& outline, const RegionChoice& choice) {
  std::vector<double> distance(mesh.points.size());
  std::ranges::transform(mesh.points, distance.begin(),
                         [&](const Vec3& point) { return outline.distance(point); });
  Regions regions = find_regions(mesh, distance, outline.model().parameters, choice);
  check_regions(mesh, distance, outline, regions);
  return regions;
}

Domain split_into_regions(const Mesh& mesh, const Model& model, const DomainOptions& options) {
  const Outline outline = outline_for(mesh, model, options);
  Domain domain;
  Regions regions;
  Warnings digit_warnings;
  run_together({[&] {
                  if (!may_be_cut(options, model))
                    domain.warnings = check_extent(mesh, outline, options.scale);
                  digit_warnings = check_coordinate_digits(mesh);
                },
                [&] { regions = fitting_regions(mesh, outline, options.regions); }});
  const bool spans_domain = domain.warnings.empty() && !options.is_piece;
  const bool is_body = has_volume(mesh, model.placement);
  domain.found_by = regions.found_by;
  Warnings cell_warnings;
  for (const Region region : both_regions) {
    if (!regions.cells[slot(region)].empty()) domain.regions.push_back({region});
  }
  run_tasks(1 + domain.regions.size(),
            [&](std::size_t task) {  // The check takes about as long as a region.
              if (task > 0) {
                RegionMesh& part = domain.regions[task - 1];
                part =
                    extract_region(mesh, part.region, std::move(regions.cells[slot(part.region)]),
                                   outline, !may_be_cut(options, model));
              } else if (is_body && !options.is_piece) {
                cell_warnings = check_each_cell_once({&mesh});
              }
            });
  add_to(domain.warnings, cell_warnings);
  add_to(domain.warnings, digit_warnings);
  for (const std::string& assignment : options.boundaries)
    override_boundary(domain, mesh, model, assignment);
  std::vector<Warnings> by_region(domain.regions.size());
  run_tasks(by_region.size(), [&](std::size_t i) {
    const RegionMesh& part = domain.regions[i];
    check_reach(part, outline, by_region[i]);
    if (outline.radial_slack > 0) return;
    check_radii(part, outline, by_region[i]);
    if (is_body && spans_domain) check_outside(part, outline, by_region[i]);
  });
  for (const Warnings& warnings : by_region) add_to(domain.warnings, warnings);
  return domain;
}

}  // namespace

const Boundary* RegionMesh::boundary(Place place) const {
  const auto found = std::ranges::find(boundaries, place, &Boundary::place);
  return found == boundaries.end() ? nullptr : &*found;
}

const RegionMesh* Domain::find(Region region) const {
  const auto found = std::ranges::find(regions, region, &RegionMesh::region);
  return found == regions.end() ? nullptr : &*found;
}

Domain make_domain(const Mesh& mesh, const Model& model, const DomainOptions& options) {
  return concerning(mesh.name, [&] { return split_into_regions(mesh, model, options); });
}

void scale_points(std::vector<Vec3>& points, double scale) {
  if (!(scale >= 1e-100 && scale <= 1e100))
    refuse("--scale is {}; it must be positive and finite", scale);
  // 700 / 1000 is 0.7 to the last bit, which 700 * 0.001 is not.
  const double divisor = std::round(1 / scale);
  for (Vec3& point : points) point = 1 / divisor == scale ? point / divisor : scale * point;
}

}  // namespace fsi_analytic
