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

#include <vtkVersionMacros.h>
#include <algorithm>

#include "formats/dataset.hpp"
#include "formats/vtk/cells.hpp"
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

/// A polyhedron's number of faces, then each face's number of nodes and its nodes, and perhaps
/// more. Empty if the grid has no faces for it.
std::span<const vtkIdType> face_stream(vtkUnstructuredGrid& grid, Index cell,
                                       [[maybe_unused]] vtkIdList& storage) {
#if VTK_MAJOR_VERSION * 100 + VTK_MINOR_VERSION >= 904
  if (grid.GetPolyhedronFaces() == nullptr) return {};
  grid.GetFaceStream(cell, &storage);
  return {storage.begin(), storage.end()};
#else
  vtkIdTypeArray* const stream = grid.GetFaces();
  vtkIdTypeArray* const starts = grid.GetFaceLocations();
  if (stream == nullptr || starts == nullptr || cell >= starts->GetNumberOfValues()) return {};
  const vtkIdType start = starts->GetValue(cell);
  if (start < 0 || start > stream->GetNumberOfValues()) return {};
  return {stream->Begin() + start, stream->End()};
#endif
}

std::vector<std::vector<Index>> read_faces(vtkUnstructuredGrid& grid, Index cell,
                                           const Mesh& mesh) {
  const vtkNew<vtkIdList> storage;
  const std::span<const vtkIdType> stream = face_stream(grid, cell, *storage);
  if (stream.empty()) refuse("the file is damaged: cell {} is a polyhedron without faces", cell);
  std::size_t at = 0;
  const auto next = [&] {
    if (at >= stream.size())
      refuse("the file is damaged: the faces of polyhedron {} are cut short", cell);
    return stream[at++];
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
#if VTK_MAJOR_VERSION * 100 + VTK_MINOR_VERSION >= 906
  vtkDataArray* const types = grid.GetCellTypes();
#else
  vtkDataArray* const types = grid.GetCellTypesArray();
#endif
  mesh.offsets = checked_offsets(*grid.GetCells());
  if (types == nullptr || types->GetNumberOfValues() != grid.GetNumberOfCells())
    refuse("the file is truncated or damaged: the cell types are missing");
  mesh.types.resize(grid.GetNumberOfCells());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    mesh.types[cell] = static_cast<CellType>(grid.GetCellType(cell));
  mesh.connectivity.resize(mesh.offsets.back());
  copy_values(*grid.GetCells()->GetConnectivityArray(), mesh.connectivity.data(),
              [&](auto node) { return checked_node(static_cast<std::int64_t>(node), mesh); });
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.types[cell] == CellType::polyhedron && !mesh.polyhedron_faces.contains(cell))
      mesh.polyhedron_faces[cell] = read_faces(grid, cell, mesh);
  }
}

void convert_other_cells(vtkDataSet& data, Mesh& mesh) {
  if (auto* const surface = vtkPolyData::SafeDownCast(&data)) {
    for (vtkCellArray* cells :
         {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
      checked_offsets(*cells);
  }
  vtkUnsignedCharArray* const ghosts = data.GetPointGhostArray();
  const auto is_hidden = [&](Index node) {
    return ghosts != nullptr && node < ghosts->GetNumberOfValues() &&
           (ghosts->GetValue(node) & vtkDataSetAttributes::HIDDENPOINT) != 0;
  };
  const vtkNew<vtkIdList> ids;
  std::vector<Index> nodes;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, ids);
    nodes.clear();
    for (const vtkIdType node : *ids) nodes.push_back(checked_node(node, mesh));
    const bool blanked = std::ranges::any_of(nodes, is_hidden);
    mesh.add_cell(static_cast<CellType>(blanked ? VTK_EMPTY_CELL : data.GetCellType(cell)), nodes);
  }
}

}  // namespace

Mesh convert_vtk(vtkDataSet& data,
                 std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces) {
  Mesh mesh{.polyhedron_faces = std::move(polyhedron_faces)};
  convert_points(data, mesh);
  if (auto* const grid = vtkUnstructuredGrid::SafeDownCast(&data);
      grid != nullptr && grid->GetNumberOfCells() > 0) {
    convert_listed_cells(*grid, mesh);
  } else {
    convert_other_cells(data, mesh);
  }
  mesh.point_data = convert_arrays(*data.GetPointData(), data.GetNumberOfPoints());
  mesh.cell_data = convert_arrays(*data.GetCellData(), data.GetNumberOfCells());
  vtkDataArray* const ids = data.GetPointData()->GetGlobalIds();
  adopt_node_ids(mesh, ids == nullptr || ids->GetName() == nullptr ? "" : ids->GetName());
  tidy_vtk_cells(mesh);
  return mesh;
}

std::optional<double> vtk_time(vtkDataSet& data) {
  for (const char* name : time_arrays) {
    vtkDataArray* const array = data.GetFieldData()->GetArray(name);
    if (array != nullptr && array->GetNumberOfValues() == 1)
      return time_as_meant(array->GetComponent(0, 0), array->GetDataType() == VTK_FLOAT);
  }
  return std::nullopt;
}

}  // namespace fsi_analytic
