#include "domain/boundaries.hpp"

#include "domain/axisymmetry.hpp"
#include "mesh/coincidence.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

constexpr std::uint8_t bit(Place place) { return static_cast<std::uint8_t>(1U << slot(place)); }

struct Nearness {
  Range ends;
  double axial;
  double inner;
  double outer;
};

/// For each node, a bit for each place that it is near.
std::vector<std::uint8_t> places_near(const Mesh& mesh, const Outline& outline,
                                      const Nearness& near) {
  const Geometry& geometry = outline.geometry();
  std::vector<std::uint8_t> bits(mesh.points.size());
  for (std::size_t node = 0; node < bits.size(); ++node) {
    const double z = outline.axial(mesh.points[node]);
    const double s = outline.distance(mesh.points[node]);
    if (std::abs(z - near.ends.low) <= near.axial) bits[node] |= bit(Place::inlet);
    if (std::abs(z - near.ends.high) <= near.axial) bits[node] |= bit(Place::outlet);
    if (std::abs(s - geometry.inner) <= near.inner) bits[node] |= bit(Place::interface);
    if (std::abs(s - geometry.outer) <= near.outer) bits[node] |= bit(Place::wall);
  }
  return bits;
}

/// Without volume there is no outside, so only position counts.
void add_by_position(std::vector<Boundary>& boundaries, const Mesh& mesh, const Outline& outline) {
  const Geometry& geometry = outline.geometry();
  Range sizes{0, 0};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) sizes.add(mesh.diameter(cell));
  Range distances;
  for (const Vec3& point : mesh.points) distances.add(outline.distance(point));
  // A surface that is all interface or all wall may be faceted.
  const bool is_mantle = mesh.dimension() > 0 &&
                         distances.width() <= std::min(facet_allowance(distances.high),
                                                       0.5 * (geometry.outer - geometry.inner));
  const double tolerance =
      std::max(point_tolerance(geometry),
               std::min(0.02 * sizes.high, 0.01 * (geometry.outer - geometry.inner)));
  // Such a surface lies at a radius with all its nodes, or with none.
  const auto reach_from = [&](double radius) {
    const double gap = std::max(distances.low - radius, radius - distances.high);
    if (!is_mantle) return tolerance;
    const bool is_nearer =
        std::abs(distances.middle() - radius) <= 0.5 * (geometry.outer - geometry.inner);
    return is_nearer && gap <= std::max(tolerance, distances.width()) ? geometry.outer : -1;
  };
  const auto bits = places_near(mesh, outline,
                                {{0, geometry.length},
                                 1e-5 * geometry.length + outline.axial_slack,
                                 reach_from(geometry.inner),
                                 reach_from(geometry.outer)});
  for (Boundary& boundary : boundaries) {
    for (std::size_t node = 0; node < bits.size(); ++node) {
      if ((bits[node] & bit(boundary.place)) != 0)
        boundary.nodes.push_back(static_cast<Index>(node));
    }
  }
}

void add_by_sides(std::vector<Boundary>& boundaries, const Mesh& mesh, const Outline& outline) {
  const Geometry& geometry = outline.geometry();
  const Placement& placement = outline.placement();
  Range ends;
  for (const Vec3& point : mesh.points) ends.add(placement.axial(point));
  const auto bits = places_near(mesh, outline,
                                {ends, 0.01 * ends.width() + 2 * outline.axial_slack,
                                 1.1 * facet_allowance(geometry.inner) + outline.radial_slack,
                                 1.1 * facet_allowance(geometry.outer) + outline.radial_slack});
  // The cosine between a side's normal and its boundary's must be that of 45 degrees or more. But
  // shear can tilt a deformed end almost into the axial direction.
  constexpr double least_cosine = 0.7;
  const double least_on_ends =
      outline.axial_slack > 0 && !outline.model().interface_moves() ? 0.02 : least_cosine;
  SideNodes nodes;
  for (const Side& side : exterior_sides(mesh, bits)) {
    get_side(mesh, side, nodes);
    unsigned near = ~0U;
    for (const Index corner : nodes.corners()) near &= bits[corner];
    const Vec3 normal = outward_normal(mesh, side, nodes.corners());
    const Vec3 centre = mean_point(mesh, nodes.corners());
    for (Boundary& boundary : boundaries) {
      const bool is_end = boundary.place == Place::inlet || boundary.place == Place::outlet;
      if ((near & bit(boundary.place)) == 0 ||
          dot(normal, boundary.normal(placement, centre)) < (is_end ? least_on_ends : least_cosine))
        continue;
      boundary.sides.push_back(side);
      break;
    }
  }
  for (Boundary& boundary : boundaries) boundary.nodes = nodes_of(mesh, boundary.sides);
}

}  // namespace

std::string Boundary::name() const {
  return fmt::format("{}_{}", fsi_analytic::name(region),
                     std::array{"inlet", "outlet", "interface", "wall"}[slot(place)]);
}

Vec3 Boundary::normal(const Placement& placement, const Vec3& point) const {
  if (place == Place::inlet) return Vec3{} - placement.axis;
  if (place == Place::outlet) return placement.axis;
  const Vec3 outwards = unit(placement.offset(point));
  return region == Region::solid && place == Place::interface ? Vec3{} - outwards : outwards;
}

const std::vector<Boundary>& possible_boundaries() {
  using enum Place;
  static const std::vector<Boundary> all{{Region::fluid, inlet},     {Region::fluid, outlet},
                                         {Region::fluid, interface}, {Region::solid, inlet},
                                         {Region::solid, outlet},    {Region::solid, interface},
                                         {Region::solid, wall}};
  return all;
}

std::vector<std::string> boundary_names() {
  std::vector<std::string> names(possible_boundaries().size());
  std::ranges::transform(possible_boundaries(), names.begin(), &Boundary::name);
  return names;
}

std::vector<Boundary> find_boundaries(const Mesh& mesh, Region region, const Outline& outline) {
  if (outline.is_bulging()) {
    // Where the points came from, the boundaries are straight.
    Mesh undeformed = mesh;
    std::vector<Vec3> moves(mesh.points.size());
    outline.instant(region)->evaluate(Field::displacement, mesh.points, flat(moves));
    for (std::size_t node = 0; node < moves.size(); ++node)
      undeformed.points[node] += -1 * moves[node];
    Outline straight(outline.model());
    straight.radial_slack = straight.axial_slack = outline.radial_slack;
    return find_boundaries(undeformed, region, straight);
  }
  std::vector<Boundary> boundaries = possible_boundaries();
  std::erase_if(boundaries, [&](const Boundary& boundary) { return boundary.region != region; });
  (has_volume(mesh, outline.placement()) ? add_by_sides : add_by_position)(boundaries, mesh,
                                                                           outline);
  std::erase_if(boundaries, [](const Boundary& boundary) { return boundary.nodes.empty(); });
  return boundaries;
}

Boundary boundary_through(Boundary boundary, const Mesh& mesh, std::span<const Vec3> points) {
  const std::vector<Index> matches = match_points(mesh.points, points, rounding_tolerance(mesh));
  std::vector<std::uint8_t> bits(matches.size());
  std::ranges::transform(matches, bits.begin(), [](Index match) { return match < 0 ? 0 : 1; });
  boundary.sides = exterior_sides(mesh, bits);
  boundary.nodes = nodes_of(mesh, boundary.sides);
  for (Index node = 0; boundary.sides.empty() && mesh.dimension() == 0 && node < std::ssize(bits);
       ++node) {
    if (bits[node] != 0) boundary.nodes.push_back(node);
  }
  return boundary;
}

}  // namespace fsi_analytic
