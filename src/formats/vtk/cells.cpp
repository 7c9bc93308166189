#include "formats/vtk/cells.hpp"

#include <vtkCellType.h>
#include <algorithm>
#include <cmath>
#include "formats/vtk/decomposed.hpp"
#include "formats/vtk/foreign_order.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

void take_node_ids(const DataArray* ids, Mesh& mesh) {
  if (ids == nullptr || ids->components != 1) return;
  constexpr double largest = 9e18;
  mesh.node_ids.resize(ids->values.size());
  std::ranges::transform(ids->values, mesh.node_ids.begin(), [](double id) {
    return std::abs(id) < largest ? static_cast<std::int64_t>(id) : -1;
  });
}

std::vector<std::vector<Index>> prism_faces(std::span<const Index> nodes) {
  const std::size_t n = nodes.size() / 2;
  std::vector<std::vector<Index>> faces{
      {nodes.rbegin() + static_cast<std::ptrdiff_t>(n), nodes.rend()},
      {nodes.begin() + static_cast<std::ptrdiff_t>(n), nodes.end()}};
  for (std::size_t i = 0; i < n; ++i)
    faces.push_back({nodes[i], nodes[(i + 1) % n], nodes[n + (i + 1) % n], nodes[n + i]});
  return faces;
}

/// Pixels, voxels and prisms are our quadrilaterals, hexahedra and polyhedra under other names.
void rename_cells(Mesh& mesh) {
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto type = static_cast<int>(mesh.types[cell]);
    const std::span nodes(mesh.connectivity.data() + mesh.offsets[cell], mesh.nodes(cell).size());
    if ((type == VTK_PIXEL && nodes.size() == 4) || (type == VTK_VOXEL && nodes.size() == 8)) {
      for (std::size_t i = 2; i < nodes.size(); i += 4) std::swap(nodes[i], nodes[i + 1]);
      mesh.types[cell] = type == VTK_PIXEL ? CellType::quadrilateral : CellType::hexahedron;
    } else if ((type == VTK_PENTAGONAL_PRISM && nodes.size() == 10) ||
               (type == VTK_HEXAGONAL_PRISM && nodes.size() == 12)) {
      mesh.polyhedron_faces[cell] = prism_faces(nodes);
      mesh.types[cell] = CellType::polyhedron;
    }
  }
}

/// A file of nothing but chains and loose points is a list of points.
void make_point_cloud(Mesh& mesh) {
  Mesh cells;
  for (Index node = 0; node < std::ssize(mesh.points); ++node)
    cells.add_cell(CellType::vertex, {&node, 1});
  mesh.cell_data.clear();
  mesh.take_cells(std::move(cells));
}

/// Chains of points and lines only ever mark places, and a blanked cell is nothing, so a point
/// stands for each. GetFEM leaves the centre out of a 27-node hexahedron, which leaves the 20-node
/// one.
void shorten_cells(Mesh& mesh) {
  constexpr std::size_t without_centre = 26;
  constexpr std::size_t on_edges = 20;
  const auto is_chain = [](CellType type) {
    return static_cast<int>(type) == VTK_POLY_VERTEX || static_cast<int>(type) == VTK_POLY_LINE;
  };
  const auto is_mark = [&](Index cell) {
    return is_chain(mesh.types[cell]) || static_cast<int>(mesh.types[cell]) == VTK_EMPTY_CELL;
  };
  const auto lacks_centre = [&](Index cell) {
    return mesh.types[cell] == CellType::hexahedron27 && mesh.nodes(cell).size() == without_centre;
  };
  Index first = 0;
  while (first < mesh.cell_count() && !is_mark(first) && !lacks_centre(first)) ++first;
  if (first == mesh.cell_count()) return;
  const auto is_thin = [](CellType type) { return static_cast<int>(type) <= VTK_POLY_LINE; };
  if (std::ranges::any_of(mesh.types, is_chain) && std::ranges::all_of(mesh.types, is_thin))
    return make_point_cloud(mesh);

  Mesh cells{.polyhedron_faces = std::move(mesh.polyhedron_faces)};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto nodes = mesh.nodes(cell);
    if (is_mark(cell) && !mesh.points.empty()) {
      cells.add_cell(CellType::vertex, std::array{nodes.empty() ? 0 : nodes[0]});
    } else if (lacks_centre(cell)) {
      cells.add_cell(CellType::hexahedron20, nodes.first(on_edges));
    } else {
      cells.add_cell(mesh.types[cell], nodes);
    }
  }
  mesh.take_cells(std::move(cells));
}

void require_uniform_orders(const Mesh& mesh) {
  const DataArray* degrees = find_array(mesh.cell_data, "HigherOrderDegrees");
  for (Index cell = 0; degrees != nullptr && degrees->components == 3 && cell < mesh.cell_count();
       ++cell) {
    const double* const order = &degrees->values[3 * static_cast<std::size_t>(cell)];
    const bool lagrange = mesh.types[cell] >= CellType::lagrange_quadrilateral;
    if (lagrange && (order[0] != order[1] ||
                     (mesh.types[cell] >= CellType::lagrange_hexahedron && order[0] != order[2]))) {
      refuse("cell {} has different orders in different directions, which is not supported", cell);
    }
  }
}

/// Older files of VTK, and those for VisIt, give a ghost any number above zero under another name.
void rename_ghosts(Mesh& mesh) {
  for (DataArray& array : mesh.cell_data) {
    const bool marks_ghosts = array.name == "vtkGhostLevels" || array.name == "avtGhostZones";
    if (!marks_ghosts || array.components != 1 ||
        find_array(mesh.cell_data, ghost_array) != nullptr)
      continue;
    array.name = ghost_array;
    array.integral = true;
    for (double& level : array.values) level = level > 0 ? duplicate_cell : 0;
  }
}

}  // namespace

void adopt_node_ids(Mesh& mesh, std::string_view marked) {
  if (!marked.empty()) return take_node_ids(find_array(mesh.point_data, marked), mesh);
  for (const std::string_view wanted : {"nodeid", "globalnodeid", "globalnodeids", "globalids",
                                        "globalid", "globalpointids", "vtkoriginalpointids"}) {
    const auto ids = std::ranges::find(
        mesh.point_data, wanted, [](const DataArray& array) { return simplified(array.name); });
    if (ids != mesh.point_data.end()) return take_node_ids(&*ids, mesh);
  }
}

void tidy_vtk_cells(Mesh& mesh) {
  require_uniform_orders(mesh);
  rename_ghosts(mesh);
  rename_cells(mesh);
  shorten_cells(mesh);
  mend_node_order(mesh);
  join_decomposed_polyhedra(mesh);
}

}  // namespace fsi_analytic
