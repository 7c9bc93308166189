#include "coupling/interface_mesh.hpp"

#include <numeric>

#include "mesh/cell_map.hpp"
#include "mesh/element/quadrature.hpp"

namespace fsi_analytic {
namespace {

Mesh without_unused_points(const Mesh& mesh) {
  std::vector<Index> cells(mesh.types.size());
  std::iota(cells.begin(), cells.end(), 0);
  return extract(mesh, cells).mesh;
}

/// Polygons are split into triangles, since they have no shape functions.
void add_face(Mesh& surface, CellType type, std::span<const Index> nodes) {
  if (type != CellType::polygon) {
    surface.add_cell(type, nodes);
    return;
  }
  for (std::size_t i = 2; i < nodes.size(); ++i)
    surface.add_cell(CellType::triangle, std::array{nodes[0], nodes[i - 1], nodes[i]});
}

Mesh interface_faces(const Domain& domain, Region preferred) {
  const RegionMesh* part = domain.find(preferred);
  if (part == nullptr || part->boundary(Place::interface) == nullptr)
    part = &domain.regions[part == domain.regions.data() ? domain.regions.size() - 1 : 0];
  const Boundary* boundary = part->boundary(Place::interface);
  if (boundary == nullptr) refuse("the mesh does not reach the interface");
  const Mesh& mesh = part->mesh;
  Mesh surface{.points = mesh.points, .node_ids = mesh.node_ids};
  SideNodes nodes;
  for (const Side& side : boundary->sides) {
    get_side(mesh, side, nodes);
    add_face(surface, nodes.type, nodes.nodes);
  }
  // A mesh of the interface alone has no sides there, but is made of the faces.
  for (Index cell = 0; boundary->sides.empty() && cell < mesh.cell_count(); ++cell) {
    const auto is_on_it = [&](Index node) {
      return std::ranges::binary_search(boundary->nodes, node);
    };
    if (mesh.dimension(cell) > 0 && std::ranges::all_of(mesh.nodes(cell), is_on_it))
      add_face(surface, mesh.types[cell], mesh.nodes(cell));
  }
  if (surface.types.empty())
    refuse("the mesh has only points on the interface, and couple needs the faces between them");
  for (Index face = 0; face < surface.cell_count(); ++face) {
    if (surface.element(face).order > 2)
      refuse("the mesh has cells of order {}, and couple takes linear and quadratic ones",
             surface.element(face).order);
  }
  return without_unused_points(surface);
}

Range depths_of(const Mesh& surface, const Placement& placement) {
  Range depths;
  for (const Vec3& point : surface.points) depths.add(dot(point, placement.binormal));
  return depths;
}

/// Returns the lines in which a slab's faces meet its front.
Mesh front_of_slab(const Mesh& slab, const Placement& placement) {
  constexpr double rounding = 1e-4;
  const Range depths = depths_of(slab, placement);
  Mesh lines{.points = slab.points, .node_ids = slab.node_ids};
  for (Index face = 0; face < slab.cell_count(); ++face) {
    std::vector<Index> nodes;  // The corners come first here too.
    std::ranges::copy_if(slab.nodes(face), std::back_inserter(nodes), [&](Index node) {
      return dot(slab.points[node], placement.binormal) < depths.low + rounding * depths.width();
    });
    if (nodes.size() > 1)
      lines.add_cell(nodes.size() == 2 ? CellType::line : CellType::line3, nodes);
  }
  return without_unused_points(lines);
}

/// Returns one layer of quadrilaterals over some lines, with the lines' degree.
Mesh slab_over(const Mesh& lines, const Vec3& depth) {
  Mesh slab;
  for (const double share : {0.0, 1.0, 0.5}) {
    for (const Vec3& point : lines.points) slab.add_point(point + share * depth, 0);
  }
  const auto back = static_cast<Index>(lines.points.size());
  const Index middle = 2 * back;
  for (Index line = 0; line < lines.cell_count(); ++line) {
    const std::span<const Index> n = lines.nodes(line);
    std::vector nodes{n[0], n[1], back + n[1], back + n[0]};
    if (n.size() == 3)
      nodes.insert(nodes.end(), {n[2], middle + n[1], back + n[2], middle + n[0], middle + n[2]});
    slab.add_cell(n.size() == 3 ? CellType::quadrilateral9 : CellType::quadrilateral, nodes);
  }
  return without_unused_points(slab);
}

/// Gives a channel's interface the coupling's dimensions, and returns its depth.
double fit_channel(Mesh& surface, const Placement& placement, int dimensions,
                   std::optional<double> given_depth) {
  if (dimensions == 2 && !placement.is_channel_in_xy())
    refuse("the coupling has two dimensions, but the case's channel does not lie in the xy-plane");
  if (surface.dimension() == 1) {
    const double depth = given_depth.value_or(1);
    // A channel in the xy-plane gets its slab above that plane, whichever way its axis points.
    const Vec3 across = placement.is_channel_in_xy() ? Vec3{0, 0, 1} : placement.binormal;
    if (dimensions == 3) surface = slab_over(surface, depth * across);
    return depth;
  }
  const double depth = depths_of(surface, placement).width();
  if (dimensions == 2) {
    surface = front_of_slab(surface, placement);
    return given_depth.value_or(depth);
  }
  constexpr double printed_digits = 1e-5;
  if (given_depth && std::abs(*given_depth - depth) > printed_digits * depth)
    refuse("--depth is {}, but the mesh is {:.6g} deep; leave the option out", *given_depth, depth);
  return depth;
}

}  // namespace

InterfaceMesh::InterfaceMesh(const Domain& domain, Region region, const Model& model,
                             int dimensions, std::optional<double> given_depth) {
  const Placement& placement = model.placement;
  if (given_depth && !(*given_depth > 0))
    refuse("--depth is {}; it must be positive", *given_depth);
  if (placement.tube && given_depth) refuse("--depth is for a channel, and this case is a tube");
  Mesh surface = interface_faces(domain, region);
  if (placement.tube && (dimensions == 2 || surface.dimension() == 1))
    refuse(
        "the case is a tube, but the {} has two dimensions. couple cannot join an axisymmetric "
        "coupling; take a channel, or a sector of the tube in three dimensions",
        dimensions == 2 ? "configuration" : "mesh");
  if (!placement.tube) depth = fit_channel(surface, placement, dimensions, given_depth);

  vertices = surface.points;
  areas.resize(vertices.size());
  faces = surface.types.size();
  for (Index face = 0; face < surface.cell_count(); ++face) {
    degree = std::max(degree, surface.element(face).order);
    add_connectivity(surface.element(face), surface.nodes(face));
    add_quadrature(surface, face, model);
    Range along;
    for (const Index corner : surface.corners(face)) along.add(placement.axial(vertices[corner]));
    h += along.width() / static_cast<double>(faces);
  }
  if (placement.tube)
    h = std::sqrt(std::reduce(areas.begin(), areas.end()) / static_cast<double>(faces));
}

/// preCICE knows only linear cells, so a quadratic face is split at its further nodes.
void InterfaceMesh::add_connectivity(const Element& element, std::span<const Index> nodes) {
  if (element.dimension() == 1) {
    if (nodes.size() == 2) edges.insert(edges.end(), {nodes[0], nodes[1]});
    if (nodes.size() == 3) edges.insert(edges.end(), {nodes[0], nodes[2], nodes[2], nodes[1]});
    return;
  }
  const auto add_triangle = [&](Index a, Index b, Index c) {
    triangles.insert(triangles.end(), {a, b, c});
    edges.insert(edges.end(), {a, b, b, c, c, a});
  };
  const std::size_t corners = element.corners();
  const std::span<const Index> inner = nodes.subspan(element.order == 1 ? 0 : corners, corners);
  const bool has_centre = nodes.size() > 2 * corners;
  for (std::size_t i = 0; i < corners; ++i) {
    const Index before = inner[(i + corners - 1) % corners];
    if (element.order == 2) add_triangle(before, nodes[i], inner[i]);
    if (has_centre) add_triangle(before, inner[i], nodes.back());
    if (!has_centre && i >= 2) add_triangle(inner[0], before, inner[i]);
  }
}

void InterfaceMesh::add_quadrature(const Mesh& surface, Index face, const Model& model) {
  const Element& element = surface.element(face);
  const std::span<const Index> nodes = surface.nodes(face);
  const auto& [rule, basis] = quadrature(element, element.order + 2);
  CellMap map;
  map.evaluate(surface, nodes, basis);
  double area = 0;
  std::vector<double> squares(nodes.size());
  for (std::size_t q = 0; q < basis.points; ++q) {
    const Vec3 point = vertices[nodes[0]] + map.offset(q);
    const Vec3 offset = model.placement.offset(point);
    const Vec3 second =
        element.dimension() == 1 ? depth * model.placement.binormal : map.tangent(1, q);
    // A tube's facet stands for the part of the true interface that it covers, seen from the axis.
    const double widening =
        model.placement.tube ? model.parameters.geometry.inner / norm(offset) : 1;
    const double weight =
        rule.weights[q] * widening * std::abs(dot(cross(map.tangent(0, q), second), unit(offset)));
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      shares_.push_back({points.size(), nodes[i], weight * basis.value(i, q)});
      squares[i] += weight * std::pow(basis.value(i, q), 2);
    }
    points.push_back(point);
    area += weight;
  }
  // The integral of a quadratic shape function may be zero or negative, but not that of its square.
  const double all_squares = std::reduce(squares.begin(), squares.end());
  for (std::size_t i = 0; i < nodes.size(); ++i) areas[nodes[i]] += area * squares[i] / all_squares;
}

VertexValues InterfaceMesh::nodal_forces(std::span<const Vec3> load) const {
  VertexValues forces(vertices.size());
  for (const auto& [point, vertex, weight] : shares_) forces[vertex] += weight * load[point];
  return forces;
}

}  // namespace fsi_analytic
