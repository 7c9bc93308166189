#include "formats/vtk/convert.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

template <class Value, class Convert>
void copy_values(vtkDataArray& array, Value* out, Convert convert) {
  const void* const data = array.GetVoidPointer(0);
  switch (array.GetDataType()) {
    vtkTemplateMacro(std::transform(static_cast<const VTK_TT*>(data),
                                    static_cast<const VTK_TT*>(data) + array.GetNumberOfValues(),
                                    out, convert));
    default: break;
  }
}

template <class Value>
void copy_values(vtkDataArray& array, Value* out) {
  copy_values(array, out, [](auto value) { return static_cast<Value>(value); });
}

std::vector<DataArray> convert_arrays(vtkDataSetAttributes& attributes, vtkIdType tuples) {
  std::vector<DataArray> arrays;
  for (int i = 0; i < attributes.GetNumberOfArrays(); ++i) {
    vtkDataArray* const source = attributes.GetArray(i);
    if (source == nullptr || source->GetName() == nullptr || source->GetDataType() == VTK_BIT)
      continue;
    if (source->GetNumberOfTuples() != tuples) {
      refuse("the file is truncated or damaged: array {} has {} entries, not {}",
             quote(source->GetName()), source->GetNumberOfTuples(), tuples);
    }
    const int type = source->GetDataType();
    arrays.push_back({valid_utf8(source->GetName()),
                      static_cast<std::size_t>(source->GetNumberOfComponents()),
                      std::vector<double>(source->GetNumberOfValues()), type == VTK_FLOAT,
                      type != VTK_FLOAT && type != VTK_DOUBLE});
    copy_values(*source, arrays.back().values.data());
  }
  return arrays;
}

std::vector<std::int64_t> global_ids(vtkPointData& attributes) {
  vtkDataArray* source = attributes.GetGlobalIds();
  for (const std::string_view wanted : {"nodeid", "globalnodeid", "globalnodeids", "globalids",
                                        "globalid", "globalpointids", "vtkoriginalpointids"}) {
    for (int i = 0; source == nullptr && i < attributes.GetNumberOfArrays(); ++i) {
      const char* const name = attributes.GetArrayName(i);
      if (name != nullptr && simplified(name) == wanted) source = attributes.GetArray(i);
    }
  }
  if (source == nullptr || source->GetNumberOfComponents() != 1) return {};
  std::vector<std::int64_t> ids(source->GetNumberOfValues());
  copy_values(*source, ids.data());
  return ids;
}

void convert_points(vtkDataSet& data, Mesh& mesh) {
  mesh.points.resize(data.GetNumberOfPoints());
  auto* const listed = vtkPointSet::SafeDownCast(&data);
  if (listed == nullptr || mesh.points.empty()) {
    for (vtkIdType i = 0; i < data.GetNumberOfPoints(); ++i)
      data.GetPoint(i, mesh.points[i].data());
    return;
  }
  vtkDataArray& coordinates = *listed->GetPoints()->GetData();
  if (coordinates.GetNumberOfComponents() != 3)
    refuse("its points have {} coordinates, not 3", coordinates.GetNumberOfComponents());
  mesh.single_precision = coordinates.GetDataType() == VTK_FLOAT;
  copy_values(coordinates, flat(mesh.points).data());
}

Index checked_node(std::int64_t node, const Mesh& mesh) {
  if (node < 0 || node >= std::ssize(mesh.points)) {
    refuse("a cell uses node {}, which is out of range: the mesh has {} nodes", node,
           mesh.points.size());
  }
  return static_cast<Index>(node);
}

/// VTK does not check these, and follows them blindly.
std::vector<std::int64_t> checked_offsets(vtkCellArray& cells) {
  std::vector<std::int64_t> offsets(cells.GetOffsetsArray()->GetNumberOfValues());
  copy_values(*cells.GetOffsetsArray(), offsets.data());
  if (offsets.empty() || offsets.front() != 0 || !std::ranges::is_sorted(offsets) ||
      offsets.back() != cells.GetNumberOfConnectivityIds()) {
    refuse("the file is damaged: the cells' offsets do not match their list of nodes");
  }
  return offsets;
}

std::vector<std::vector<Index>> read_faces(vtkUnstructuredGrid& grid, Index cell,
                                           const Mesh& mesh) {
  vtkIdTypeArray* const stream = grid.GetFaces();
  vtkIdTypeArray* const starts = grid.GetFaceLocations();
  if (stream == nullptr || starts == nullptr || cell >= starts->GetNumberOfValues() ||
      starts->GetValue(cell) < 0) {
    refuse(
        "cell {} is a polyhedron whose faces cannot be read: they are missing, or stored as in "
        "file version 2.3 (VTK 9.4, ParaView 5.13), which this VTK does not know; save the mesh in "
        "the legacy .vtk format or with an older VTK",
        cell);
  }
  vtkIdType at = starts->GetValue(cell);
  const auto next = [&] {
    if (at >= stream->GetNumberOfValues())
      refuse("the file is damaged: the faces of polyhedron {} are cut short", cell);
    return stream->GetValue(at++);
  };
  std::vector<std::vector<Index>> faces;
  for (vtkIdType left = next(); left > 0; --left) {
    faces.emplace_back();
    for (vtkIdType nodes = next(); nodes > 0; --nodes)
      faces.back().push_back(checked_node(next(), mesh));
  }
  return faces;
}

void convert_listed_cells(vtkUnstructuredGrid& grid, Mesh& mesh) {
  vtkUnsignedCharArray* const types = grid.GetCellTypesArray();
  mesh.offsets = checked_offsets(*grid.GetCells());
  if (types == nullptr || types->GetNumberOfValues() != grid.GetNumberOfCells())
    refuse("the file is truncated or damaged: the cell types are missing");
  mesh.types.resize(grid.GetNumberOfCells());
  std::transform(types->Begin(), types->End(), mesh.types.begin(),
                 [](unsigned char type) { return static_cast<CellType>(type); });
  mesh.connectivity.resize(mesh.offsets.back());
  copy_values(*grid.GetCells()->GetConnectivityArray(), mesh.connectivity.data(),
              [&](auto node) { return checked_node(static_cast<std::int64_t>(node), mesh); });
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.types[cell] == CellType::polyhedron)
      mesh.polyhedron_faces[cell] = read_faces(grid, cell, mesh);
  }
}

void convert_other_cells(vtkDataSet& data, Mesh& mesh) {
  if (auto* const surface = vtkPolyData::SafeDownCast(&data)) {
    for (vtkCellArray* cells :
         {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
      checked_offsets(*cells);
  }
  const vtkNew<vtkIdList> ids;
  std::vector<Index> nodes;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, ids);
    nodes.clear();
    for (const vtkIdType node : *ids) nodes.push_back(checked_node(node, mesh));
    mesh.add_cell(static_cast<CellType>(data.GetCellType(cell)), nodes);
  }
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

/// Chains of points and lines only ever mark places, so their first link stands for them.
void shorten_chains(Mesh& mesh) {
  const auto is_chain = [](CellType type) {
    return static_cast<int>(type) == VTK_POLY_VERTEX || static_cast<int>(type) == VTK_POLY_LINE;
  };
  if (std::ranges::none_of(mesh.types, is_chain)) return;
  const bool cloud = std::ranges::all_of(
      mesh.types, [](CellType type) { return static_cast<int>(type) <= VTK_POLY_LINE; });
  Mesh cells;
  for (Index cell = 0; cell < mesh.cell_count() && !cloud; ++cell) {
    const bool chain = is_chain(mesh.types[cell]) && !mesh.nodes(cell).empty();
    cells.add_cell(chain ? CellType::vertex : mesh.types[cell],
                   chain ? mesh.nodes(cell).first(1) : mesh.nodes(cell));
  }
  for (Index node = 0; cloud && node < std::ssize(mesh.points); ++node)
    cells.add_cell(CellType::vertex, {&node, 1});
  if (cloud) mesh.cell_data.clear();
  mesh.types = std::move(cells.types);
  mesh.offsets = std::move(cells.offsets);
  mesh.connectivity = std::move(cells.connectivity);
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

}  // namespace

Mesh convert_vtk(vtkDataSet& data) {
  Mesh mesh;
  convert_points(data, mesh);
  if (auto* const grid = vtkUnstructuredGrid::SafeDownCast(&data);
      grid != nullptr && grid->GetNumberOfCells() > 0) {
    convert_listed_cells(*grid, mesh);
  } else {
    convert_other_cells(data, mesh);
  }
  mesh.point_data = convert_arrays(*data.GetPointData(), data.GetNumberOfPoints());
  mesh.cell_data = convert_arrays(*data.GetCellData(), data.GetNumberOfCells());
  mesh.node_ids = global_ids(*data.GetPointData());
  require_uniform_orders(mesh);
  rename_cells(mesh);
  shorten_chains(mesh);
  return mesh;
}

std::optional<double> vtk_time(vtkDataSet& data) {
  for (const char* name : {"TimeValue", "TIME", "Time", "time"}) {
    vtkDataArray* const array = data.GetFieldData()->GetArray(name);
    if (array == nullptr || array->GetNumberOfValues() != 1) continue;
    const double time = array->GetComponent(0, 0);
    // A Float32 0.1 was meant as 0.1, not as 0.100000001490116.
    return array->GetDataType() == VTK_FLOAT
               ? parse_number(fmt::format("{}", static_cast<float>(time)))
               : time;
  }
  return std::nullopt;
}

}  // namespace fsi_analytic
