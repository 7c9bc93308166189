#include "mesh/mesh.hpp"

#include <algorithm>

#include <numeric>
#include "support/errors.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

template <class Value>
void extend(std::vector<Value>& values, const std::vector<Value>& more) {
  values.insert(values.end(), more.begin(), more.end());
}

void append_arrays(std::vector<DataArray>& arrays, std::size_t count,
                   const std::vector<DataArray>& more, std::size_t more_count) {
  constexpr double missing = std::numeric_limits<double>::quiet_NaN();
  for (const DataArray& array : more) {
    auto twin = std::ranges::find_if(arrays, [&](const DataArray& other) {
      return other.name == array.name && other.components == array.components;
    });
    if (twin == arrays.end())
      twin = arrays.insert(twin, {array.name, array.components, {}, false, array.integral});
    twin->values.resize(count * array.components, missing);
    twin->single_precision |= array.single_precision;
    extend(twin->values, array.values);
  }
  for (DataArray& array : arrays)
    array.values.resize((count + more_count) * array.components, missing);
}

void validate_cell(const Mesh& mesh, Index cell) {
  const auto require_known = [&](std::span<const Index> nodes) {
    for (const Index node : nodes) {
      if (node < 0 || static_cast<std::size_t>(node) >= mesh.points.size()) {
        refuse("cell {} uses node {}, which is out of range: the mesh has {} nodes", cell, node,
               mesh.points.size());
      }
    }
  };
  const auto nodes = mesh.nodes(cell);
  const CellType type = mesh.types[cell];
  require_known(nodes);
  if (is_polytope(type) ? nodes.size() < 3 : find_element(type, nodes.size()) == nullptr) {
    refuse(
        "cell {} has VTK type {} and {} nodes, which is not supported; use linear, quadratic or "
        "Lagrange cells (one order up to {} in all directions), or polyhedra",
        cell, static_cast<int>(type), nodes.size(), max_order);
  }
  if (type != CellType::polyhedron) return;
  const auto faces = mesh.polyhedron_faces.find(cell);
  if (faces == mesh.polyhedron_faces.end() || faces->second.size() < 4)
    refuse("cell {} is a polyhedron with fewer than four faces", cell);
  for (const auto& face : faces->second) {
    if (face.size() < 3 || !std::ranges::all_of(face, [&](Index node) {
          return std::ranges::find(nodes, node) != nodes.end();
        })) {
      refuse("a face of polyhedron {} has fewer than three nodes, or a node that is out of range",
             cell);
    }
  }
}

}  // namespace

std::span<const Index> Mesh::corners(Index cell) const {
  return is_polytope(types[cell]) ? nodes(cell) : nodes(cell).first(element(cell).corners());
}

int Mesh::dimension(Index cell) const {
  if (is_polytope(types[cell])) return types[cell] == CellType::polygon ? 2 : 3;
  return element(cell).dimension();
}

int Mesh::dimension() const {
  int highest = 0;
  for (Index cell = 0; cell < cell_count() && highest < 3; ++cell)
    highest = std::max(highest, dimension(cell));
  return highest;
}

bool Mesh::is_flat_in_xy() const {
  return dimension() == 2 && std::ranges::all_of(points, [](const Vec3& p) { return p[2] == 0; });
}

std::vector<Index> Mesh::body_cells() const {
  const int highest = dimension();
  const DataArray* ghosts = find_array(cell_data, ghost_array);
  const auto is_ghost = [&](Index cell) {
    return has_flag(ghosts->values[cell], duplicate_cell | hidden_cell);
  };
  std::vector<Index> cells;
  cells.reserve(types.size());
  for (Index cell = 0; cell < cell_count(); ++cell) {
    if (dimension(cell) == highest && (ghosts == nullptr || !is_ghost(cell))) cells.push_back(cell);
  }
  return cells;
}

double Mesh::diameter(Index cell) const {
  const auto around = corners(cell);
  double square = 0;
  for (const Index corner : around) {
    const Vec3 span = points[corner] - points[around[0]];
    square = std::max(square, dot(span, span));
  }
  return std::sqrt(square);
}

Index Mesh::add_point(const Vec3& point, std::int64_t id) {
  points.push_back(point);
  node_ids.push_back(id);
  return static_cast<Index>(points.size() - 1);
}

void Mesh::number_nodes(std::int64_t first) {
  if (node_ids.size() == points.size()) return;
  node_ids.resize(points.size());
  std::iota(node_ids.begin(), node_ids.end(), first);
}

Index Mesh::add_cell(CellType type, std::span<const Index> cell_nodes) {
  types.push_back(type);
  connectivity.insert(connectivity.end(), cell_nodes.begin(), cell_nodes.end());
  offsets.push_back(static_cast<std::int64_t>(connectivity.size()));
  return cell_count() - 1;
}

Index Mesh::add_polyhedron(std::vector<std::vector<Index>> faces) {
  std::vector<Index> all;
  for (const auto& face : faces) extend(all, face);
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());
  polyhedron_faces[cell_count()] = std::move(faces);
  return add_cell(CellType::polyhedron, all);
}

void Mesh::take_cells(Mesh other) {
  types = std::move(other.types);
  offsets = std::move(other.offsets);
  connectivity = std::move(other.connectivity);
  polyhedron_faces = std::move(other.polyhedron_faces);
}

const DataArray* find_array(const std::vector<DataArray>& arrays, std::string_view name) {
  const auto found = std::ranges::find(arrays, name, &DataArray::name);
  return found == arrays.end() ? nullptr : &*found;
}

void validate(const Mesh& mesh) {
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    if (const Vec3& p = mesh.points[i]; !is_finite(p)) {
      throw NotFinite(fmt::format("node {} has a coordinate that is not finite: ({}, {}, {})",
                                  mesh.node_ids[i], p[0], p[1], p[2]));
    }
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) validate_cell(mesh, cell);
}

Submesh extract(const Mesh& mesh, std::span<const Index> cells) {
  std::vector<Index> renumbered(mesh.points.size(), -1);
  std::size_t entries = 0;
  for (const Index cell : cells) {
    for (const Index node : mesh.nodes(cell)) renumbered[node] = 0;
    entries += mesh.nodes(cell).size();
  }
  Submesh part;
  Mesh& result = part.mesh;
  const auto used = static_cast<std::size_t>(std::ranges::count(renumbered, 0));
  result.name = mesh.name;
  result.single_precision = mesh.single_precision;
  result.points.reserve(used);
  result.node_ids.reserve(used);
  part.source_nodes.reserve(used);
  for (std::size_t node = 0; node < renumbered.size(); ++node) {
    if (renumbered[node] < 0) continue;
    renumbered[node] = result.add_point(mesh.points[node], mesh.node_ids[node]);
    part.source_nodes.push_back(static_cast<Index>(node));
  }
  result.connectivity.reserve(entries);
  result.offsets.reserve(cells.size() + 1);
  for (const Index cell : cells) {
    const Index copy = result.add_cell(mesh.types[cell], mesh.nodes(cell));
    if (mesh.types[cell] != CellType::polyhedron) continue;
    for (auto& face : result.polyhedron_faces[copy] = mesh.polyhedron_faces.at(cell)) {
      for (Index& node : face) node = renumbered[node];
    }
  }
  for (Index& node : result.connectivity) node = renumbered[node];
  return part;
}

void append(Mesh& mesh, Mesh piece) {
  if (mesh.points.empty() && mesh.types.empty()) {
    mesh = std::move(piece);
    return;
  }
  if (mesh.points.size() + piece.points.size() > max_count ||
      mesh.types.size() + piece.types.size() > max_count) {
    refuse("together the pieces have more than the limit of {} nodes or cells", max_count);
  }
  const auto first_node = static_cast<Index>(mesh.points.size());
  const Index first_cell = mesh.cell_count();
  append_arrays(mesh.point_data, mesh.points.size(), piece.point_data, piece.points.size());
  append_arrays(mesh.cell_data, mesh.types.size(), piece.cell_data, piece.types.size());
  extend(mesh.points, piece.points);
  extend(mesh.node_ids, piece.node_ids);
  mesh.single_precision |= piece.single_precision;
  for (Index& node : piece.connectivity) node += first_node;
  for (Index cell = 0; cell < piece.cell_count(); ++cell)
    mesh.add_cell(piece.types[cell], piece.nodes(cell));
  for (auto& [cell, faces] : piece.polyhedron_faces) {
    for (auto& face : faces) {
      for (Index& node : face) node += first_node;
    }
    mesh.polyhedron_faces[first_cell + cell] = std::move(faces);
  }
  for (Group& group : piece.groups) {
    for (Index& cell : group.cells) cell += first_cell;
    mesh.groups.push_back(std::move(group));
  }
}

}  // namespace fsi_analytic
