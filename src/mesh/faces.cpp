#include "mesh/faces.hpp"

#include <algorithm>
#include <set>

#include <array>
#include "mesh/coincidence.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// Calls `visit(number, corners)` for each side of a cell. It is much quicker than get_side().
template <class Visit>
void for_each_side(const Mesh& mesh, Index cell, Visit visit) {
  int number = 0;
  if (is_polytope(mesh.types[cell])) {
    for (SideNodes side; number < side_count(mesh, cell); ++number) {
      get_side(mesh, {cell, number}, side);
      visit(number, side.corners());
    }
    return;
  }
  const auto nodes = mesh.nodes(cell);
  for (const std::vector<int>& face : mesh.element(cell).reference->faces) {
    std::array<Index, 4> corners{};
    for (std::size_t i = 0; i < face.size(); ++i) corners[i] = nodes[face[i]];
    visit(number++, std::span<const Index>(corners.data(), face.size()));
  }
}

std::vector<Side> marked_sides(const Mesh& mesh, std::span<const std::uint8_t> node_bits) {
  std::vector<Side> sides;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (std::ranges::none_of(mesh.nodes(cell), [&](Index node) { return node_bits[node] != 0; }))
      continue;
    for_each_side(mesh, cell, [&](int number, std::span<const Index> corners) {
      unsigned shared = ~0U;
      for (const Index node : corners) shared &= node_bits[node];
      if (shared != 0) sides.push_back({cell, number});
    });
  }
  return sides;
}

}  // namespace

int side_count(const Mesh& mesh, Index cell) {
  switch (mesh.types[cell]) {
    case CellType::polygon: return static_cast<int>(mesh.nodes(cell).size());
    case CellType::polyhedron: return static_cast<int>(mesh.polyhedron_faces.at(cell).size());
    default: return static_cast<int>(mesh.element(cell).faces.size());
  }
}

void get_side(const Mesh& mesh, Side side, SideNodes& out) {
  const auto nodes = mesh.nodes(side.cell);
  if (mesh.types[side.cell] == CellType::polygon) {
    out = {{nodes[side.number], nodes[(side.number + 1) % nodes.size()]}, 2, CellType::line};
  } else if (mesh.types[side.cell] == CellType::polyhedron) {
    const auto& face = mesh.polyhedron_faces.at(side.cell)[side.number];
    out = {face, face.size(), CellType::polygon};
  } else {
    const Element::Face& face = mesh.element(side.cell).faces.at(side.number);
    out.nodes.resize(face.nodes.size());
    std::ranges::transform(face.nodes, out.nodes.begin(), [&](int local) { return nodes[local]; });
    out.corner_count = face.element->corners();
    out.type = face.element->type;
  }
}

Vec3 mean_point(const Mesh& mesh, std::span<const Index> nodes) {
  Vec3 sum{};
  for (const Index node : nodes) sum += mesh.points[node];
  return sum / static_cast<double>(nodes.size());
}

Vec3 area_vector(const Mesh& mesh, std::span<const Index> corners) {
  const Vec3 centre = mean_point(mesh, corners);
  Vec3 area{};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    area += cross(mesh.points[corners[i]] - centre,
                  mesh.points[corners[(i + 1) % corners.size()]] - centre);
  }
  return 0.5 * area;
}

Vec3 outward_normal(const Mesh& mesh, Side side, std::span<const Index> corners) {
  const Vec3 centre = mean_point(mesh, corners);
  const Vec3 outwards = centre - mean_point(mesh, mesh.corners(side.cell));
  if (corners.size() == 2) {
    const Vec3 edge = mesh.points[corners[1]] - mesh.points[corners[0]];
    return unit(outwards - dot(outwards, edge) / dot(edge, edge) * edge);
  }
  const Vec3 area = area_vector(mesh, corners);
  return unit(dot(area, outwards) < 0 ? -1 * area : area);
}

std::vector<Side> exterior_sides(const Mesh& mesh, std::span<const std::uint8_t> node_bits) {
  const std::vector<Side> candidates = marked_sides(mesh, node_bits);
  // Two sides are the same if their centres are, whether or not they share node numbers.
  std::vector<Vec3> centres;
  centres.reserve(candidates.size());
  SideNodes nodes;
  for (const Side& side : candidates) {
    get_side(mesh, side, nodes);
    centres.push_back(mean_point(mesh, nodes.corners()));
  }
  const std::vector<Index> first = first_coincident(centres, rounding_tolerance(mesh));
  std::vector<int> copies(candidates.size());
  for (const Index index : first) ++copies[index];
  std::vector<Side> exterior;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (copies[first[i]] == 1) exterior.push_back(candidates[i]);
  }
  return exterior;
}

std::vector<Side> exterior_sides(const Mesh& mesh) {
  // Each side marks its corners with a hash of them all. The marks of a shared side cancel, so only
  // the few nodes that keep one need a closer look.
  std::vector<std::uint64_t> marks(mesh.points.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for_each_side(mesh, cell, [&](int /*number*/, std::span<const Index> corners) {
      std::uint64_t hash = 1;
      for (const Index corner : corners)
        hash *= (static_cast<std::uint64_t>(corner + 1) * 0x9E3779B97F4A7C16U) | 1U;
      for (const Index corner : corners) marks[corner] ^= hash;
    });
  }
  std::vector<std::uint8_t> bits(marks.size());
  std::ranges::transform(marks, bits.begin(), [](std::uint64_t mark) { return mark != 0 ? 1 : 0; });
  return exterior_sides(mesh, bits);
}

std::map<Index, Side> sides_under_faces(const Mesh& mesh) {
  using CornerSet = std::set<Index>;
  const int highest = mesh.dimension();
  std::map<CornerSet, Index> faces;
  std::vector<bool> on_a_face(mesh.points.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.dimension(cell) == highest) continue;
    faces[CornerSet(mesh.corners(cell).begin(), mesh.corners(cell).end())] = cell;
    for (const Index corner : mesh.corners(cell)) on_a_face[corner] = true;
  }
  std::map<Index, Side> sides;
  for (const Index cell : mesh.body_cells()) {
    for_each_side(mesh, cell, [&](int number, std::span<const Index> corners) {
      if (!on_a_face[corners[0]]) return;
      const auto face = faces.find(CornerSet(corners.begin(), corners.end()));
      if (face != faces.end()) sides[face->second] = {cell, number};
    });
  }
  return sides;
}

std::vector<Index> nodes_of(const Mesh& mesh, std::span<const Side> sides) {
  std::vector<bool> used(mesh.points.size());
  SideNodes side_nodes;
  for (const Side& side : sides) {
    get_side(mesh, side, side_nodes);
    for (const Index node : side_nodes.nodes) used[node] = true;
  }
  std::vector<Index> nodes;
  for (std::size_t node = 0; node < used.size(); ++node) {
    if (used[node]) nodes.push_back(static_cast<Index>(node));
  }
  return nodes;
}

}  // namespace fsi_analytic
