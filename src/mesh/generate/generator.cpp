#include "mesh/generate/generator.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/faces.hpp"
#include "mesh/generate/elevate.hpp"
#include "mesh/generate/section.hpp"
#include "mesh/reshape.hpp"
#include "support/names.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using Quadrilateral = std::array<Index, 4>;

std::array<std::array<Index, 3>, 2> halves(const Quadrilateral& q) {
  return {{{q[0], q[1], q[2]}, {q[0], q[2], q[3]}}};
}

class CellMaker {
 public:
  CellMaker(const MeshSpec& plan, const Section& section)
      : plan_(plan), layer_(static_cast<Index>(section.points.size())) {
    for (int k = 0; k <= (plan.dimension == 3 ? plan.axial_cells : 0); ++k) {
      const double z = std::lerp(0.0, plan.length, static_cast<double>(k) / plan.axial_cells);
      for (const Vec3& point : section.points) add_point({point[0], point[1], z});
    }
  }

  void add_region(Region region, const std::vector<Quadrilateral>& quadrilaterals) {
    const Index first = mesh.cell_count();
    for (int k = 0; k < (plan_.dimension == 3 ? plan_.axial_cells : 1); ++k) {
      for (Quadrilateral base : quadrilaterals) {
        for (Index& node : base) node += k * layer_;
        add_cells(region, base);
      }
    }
    std::vector<Index> cells(mesh.cell_count() - first);
    std::iota(cells.begin(), cells.end(), first);
    mesh.groups.push_back(
        {std::string(name(region)), static_cast<int>(slot(region)) + 1, std::move(cells)});
  }

  [[nodiscard]] double round_from() const {
    return plan_.dimension == 3 ? plan_.inner * (1 - 1e-12)
                                : std::numeric_limits<double>::infinity();
  }

  Mesh mesh;

 private:
  Index add_point(const Vec3& point) { return mesh.add_point(point, std::ssize(mesh.points) + 1); }

  void add_cells(Region region, const Quadrilateral& q) {
    const std::array brick{q[0],          q[1],          q[2],          q[3],
                           q[0] + layer_, q[1] + layer_, q[2] + layer_, q[3] + layer_};
    if (plan_.dimension == 2 && plan_.simplices) {
      for (const auto& triangle : halves(q)) mesh.add_cell(CellType::triangle, triangle);
    } else if (plan_.dimension == 2) {
      mesh.add_cell(CellType::quadrilateral, q);
    } else if (plan_.crossed && region == Region::fluid) {
      add_crossed(brick);
    } else if (plan_.simplices) {
      for (const auto& triangle : halves(q)) add_prism(triangle);
    } else {
      mesh.add_cell(CellType::hexahedron, brick);
    }
  }

  /// Each side's diagonal rises from its lower-numbered node, so that neighbours agree.
  void add_prism(std::array<Index, 3> base) {
    std::ranges::sort(base);
    const auto [i, j, k] = base;
    add_tetrahedron({i, j, k, k + layer_});
    add_tetrahedron({i, j, j + layer_, k + layer_});
    add_tetrahedron({i, i + layer_, j + layer_, k + layer_});
  }

  /// 24 tetrahedra, each from an edge to the centres of a face and of the brick.
  void add_crossed(const std::array<Index, 8>& brick) {
    const Index centre = add_point(mean_point(mesh, brick));
    for (const auto& face : reference_cell(Shape::hexahedron).faces) {
      const Quadrilateral rim{brick[face[0]], brick[face[1]], brick[face[2]], brick[face[3]]};
      const Index middle = face_centre(rim);
      for (std::size_t i = 0; i < 4; ++i)
        add_tetrahedron({rim[i], rim[(i + 1) % 4], middle, centre});
    }
  }

  Index face_centre(Quadrilateral rim) {
    std::ranges::sort(rim);
    const auto [entry, is_new] = face_centres_.try_emplace(rim);
    if (is_new) {
      const std::array points{mesh.points[rim[0]], mesh.points[rim[1]], mesh.points[rim[2]],
                              mesh.points[rim[3]]};
      const bool round = std::ranges::all_of(
          points, [&](const Vec3& p) { return std::hypot(p[0], p[1]) >= round_from(); });
      entry->second = add_point(round ? polar_mean(points) : mean_point(mesh, rim));
    }
    return entry->second;
  }

  void add_tetrahedron(std::array<Index, 4> nodes) {
    const auto edge = [&](int i) { return mesh.points[nodes[i]] - mesh.points[nodes[0]]; };
    if (dot(cross(edge(1), edge(2)), edge(3)) < 0) std::swap(nodes[0], nodes[1]);
    mesh.add_cell(CellType::tetrahedron, nodes);
  }

  MeshSpec plan_;
  Index layer_;
  std::map<Quadrilateral, Index> face_centres_;
};

/// Boundary names by tag. The interface is tagged once if the two regions share its faces.
const std::map<int, std::string>& boundary_tags() {
  static const std::map<int, std::string> tags{
      {11, "fluid_inlet"},      {12, "fluid_outlet"},     {13, "interface"},
      {14, "fluid_symmetry_y"}, {15, "fluid_symmetry_x"}, {21, "solid_inlet"},
      {22, "solid_outlet"},     {23, "solid_interface"},  {24, "solid_symmetry_y"},
      {25, "solid_symmetry_x"}, {26, "solid_wall"}};
  return tags;
}

int boundary_tag(const MeshSpec& plan, Region region, const Mesh& mesh,
                 std::span<const Index> corners) {
  const auto on_plane = [&](std::size_t axis, double value) {
    return std::ranges::all_of(corners,
                               [&](Index node) { return mesh.points[node][axis] == value; });
  };
  const bool tube = plan.dimension == 3;
  const int base = region == Region::fluid ? 10 : 20;
  if (on_plane(tube ? 2 : 0, 0)) return base + 1;
  if (on_plane(tube ? 2 : 0, plan.length)) return base + 2;
  if (on_plane(1, 0)) return base + 4;
  if (on_plane(0, 0)) return base + 5;
  const Vec3& corner = mesh.points[corners[0]];
  return base + (2 * std::hypot(tube ? corner[0] : 0, corner[1]) < plan.inner + plan.outer ? 3 : 6);
}

}  // namespace

Mesh generate(const MeshSpec& plan) {
  plan.validate();
  const Section section = make_section(plan);
  CellMaker maker(plan, section);
  for (const Region region : both_regions)
    maker.add_region(region, section.quadrilaterals[slot(region)]);
  if (plan.order == 1) return std::move(maker.mesh);
  Mesh quadratic = elevate(maker.mesh, maker.round_from());
  if (!plan.serendipity) return quadratic;
  quadratic = without_face_nodes(quadratic);
  std::iota(quadratic.node_ids.begin(), quadratic.node_ids.end(), 1);
  return quadratic;
}

void tag_boundaries(Mesh& mesh, const MeshSpec& plan) {
  constexpr int solid_interface = 23;
  std::map<int, std::vector<SideNodes>> faces;
  for (const Region region : both_regions) {
    const Submesh part = extract(mesh, mesh.groups[slot(region)].cells);
    for (const Side& side : exterior_sides(part.mesh)) {
      SideNodes face;
      get_side(part.mesh, side, face);
      for (Index& node : face.nodes) node = part.source_nodes[node];
      faces[boundary_tag(plan, region, mesh, face.corners())].push_back(std::move(face));
    }
  }
  if (!plan.crossed) faces.erase(solid_interface);
  for (const auto& [tag, members] : faces) {
    constexpr int on_axis = 14;
    Group group{
        plan.part == Part::axisymmetric && tag == on_axis ? "fluid_axis" : boundary_tags().at(tag),
        tag,
        {}};
    for (const SideNodes& face : members)
      group.cells.push_back(mesh.add_cell(face.type, face.nodes));
    mesh.groups.push_back(std::move(group));
  }
}

}  // namespace fsi_analytic
