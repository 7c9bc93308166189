#include "formats/vtkhdf/reader.hpp"

#include <vtkCellType.h>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>
#include "formats/arrays/array_file.hpp"
#include "formats/vtk/cells.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

const std::string vtkhdf_root = "/VTKHDF/";

/// Lists of numbers, such as the nodes of each cell.
struct Lists {
  [[nodiscard]] std::size_t size() const { return ends.size() - 1; }

  /// List i, whose numbers count things of which there are `count`.
  [[nodiscard]] std::vector<Index> at(std::size_t i, std::size_t count,
                                      std::string_view noun) const {
    std::vector<Index> list;
    for (auto k = static_cast<std::size_t>(ends[i]); k < static_cast<std::size_t>(ends[i + 1]); ++k)
      list.push_back(checked_index(numbers[k], count, noun));
    return list;
  }

  std::vector<double> ends;  ///< After a leading 0
  std::vector<double> numbers;
};

/// The arrays that hold one kind of lists, for all partitions of all steps one after another.
struct ListArrays {
  std::string list_counts;
  std::string number_counts;
  std::string ends;
  std::string numbers;
  std::string first_list;  ///< These two stand in Steps.
  std::string first_number;
};

CellType polydata_type(std::string_view group, std::size_t nodes) {
  if (group == "Strips")
    refuse("it has triangle strips, which are not supported; triangulate them");
  if (group == "Vertices")
    return nodes == 1 ? CellType::vertex : static_cast<CellType>(VTK_POLY_VERTEX);
  if (group == "Lines") return nodes == 2 ? CellType::line : static_cast<CellType>(VTK_POLY_LINE);
  return nodes == 3 ? CellType::triangle : nodes == 4 ? CellType::quadrilateral : CellType::polygon;
}

/// Reads the partitions of one step in turn.
class VtkhdfStep {
 public:
  /// There is no `step` in a file without steps.
  VtkhdfStep(const Path& file, std::optional<std::size_t> step, std::size_t steps)
      : file_(ArrayFile::Library::hdf5, file), step_(step), stored_points_(rows_of("Points")) {
    find_parts(steps);
  }

  Mesh read() {
    stored_cells_ = count_stored_cells();
    Mesh whole;
    for (part_ = first_part_; part_ < first_part_ + parts_; ++part_)
      append(whole, read_partition());
    whole.number_nodes(0);
    return whole;
  }

 private:
  /// Without NumberOfParts, every step has as many partitions. VTK 9.4 to 9.6 list their sizes
  /// again for each step, but leave PartOffsets at zero.
  void find_parts(std::size_t steps) {
    const std::vector<double> sizes = file_.read(vtkhdf_root + "NumberOfPoints").values;
    first_part_ = at_step("PartOffsets").value_or(0);
    parts_ = at_step("NumberOfParts").value_or(sizes.size() / distinct_in("PartOffsets"));
    if (!step_ || at_step("NumberOfParts") || distinct_in("PartOffsets") > 1) return;
    const bool share_all_points =
        distinct_in("PointOffsets") == 1 &&
        std::reduce(sizes.begin(), sizes.end()) == static_cast<double>(stored_points_);
    if (share_all_points || sizes.size() % steps != 0) return;
    parts_ = sizes.size() / steps;
    first_part_ = *step_ * parts_;
  }

  /// How many different values the steps have in one of their arrays.
  [[nodiscard]] std::size_t distinct_in(const std::string& array) const {
    if (!at_step(array)) return 1;
    const std::vector<double> values = file_.read(vtkhdf_root + "Steps/" + array).values;
    return std::set(values.begin(), values.end()).size();
  }

  [[nodiscard]] std::size_t entry(const std::string& array, std::size_t row,
                                  std::size_t column = 0) const {
    const std::vector<double> values = file_.read_rows(vtkhdf_root + array, row, 1).values;
    if (column >= values.size()) refuse("{} has too few columns", array);
    return as_count(values[column], array);
  }

  [[nodiscard]] std::optional<std::size_t> at_step(const std::string& array,
                                                   std::size_t column = 0) const {
    if (!step_ || !file_.has(vtkhdf_root + "Steps/" + array)) return std::nullopt;
    return entry("Steps/" + array, *step_, column);
  }

  /// The next rows of an array, of which the step's first is `start`.
  DataArray take(const std::string& array, std::size_t start, std::size_t count) {
    std::size_t& next = next_rows_.try_emplace(array, start).first->second;
    return file_.read_rows(vtkhdf_root + array, std::exchange(next, next + count), count);
  }

  /// How many partitions' lists are stored before the step's. That is fewer than PartOffsets says
  /// where steps with points of their own share their cells.
  [[nodiscard]] std::size_t stored_parts_before(const std::string& list_counts,
                                                std::size_t first_list) const {
    std::vector<double> sums = file_.read_rows(vtkhdf_root + list_counts, 0, first_part_).values;
    sums.insert(sums.begin(), 0);
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    const auto first = std::ranges::find(sums, static_cast<double>(first_list));
    return first == sums.end() || *first == sums.back() ? first_part_ : first - sums.begin();
  }

  Lists take_lists(const ListArrays& arrays, std::size_t column = 0) {
    // Each partition has one more offset than lists.
    if (!next_rows_.contains(arrays.ends)) {
      const std::size_t first_list = at_step(arrays.first_list, column).value_or(0);
      next_rows_[arrays.ends] = first_list + stored_parts_before(arrays.list_counts, first_list);
    }
    const std::size_t count = entry(arrays.list_counts, part_);
    if (count == 0) {
      ++next_rows_[arrays.ends];
      return {{0}, {}};
    }
    Lists lists{take(arrays.ends, 0, count + 1).values,
                take(arrays.numbers, at_step(arrays.first_number, column).value_or(0),
                     entry(arrays.number_counts, part_))
                    .values};
    const auto is_out_of_order = [](double a, double b) { return !(a <= b); };
    if (lists.ends.empty() || lists.ends[0] != 0 ||
        lists.ends.back() != static_cast<double>(lists.numbers.size()) ||
        std::ranges::adjacent_find(lists.ends, is_out_of_order) != lists.ends.end())
      refuse("the file is damaged: {} does not match {}", arrays.ends, arrays.numbers);
    return lists;
  }

  Lists take_cells(const std::string& group, std::size_t column) {
    return take_lists(
        {group + "NumberOfCells", group + "NumberOfConnectivityIds", group + "Offsets",
         group + "Connectivity", "CellOffsets", "ConnectivityIdOffsets"},
        column);
  }

  void add_polyhedra(Mesh& mesh) {
    const Lists faces =
        take_lists({"NumberOfFaces", "NumberOfFaceConnectivityIds", "FaceOffsets",
                    "FaceConnectivity", "FaceOffsetsOffsets", "FaceConnectivityOffsets"});
    const Lists cells =
        take_lists({"NumberOfCells", "NumberOfPolyhedronToFaceIds", "PolyhedronOffsets",
                    "PolyhedronToFaces", "CellOffsets", "PolyhedronToFaceIdOffsets"});
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (mesh.types[cell] != CellType::polyhedron) continue;
      for (const Index face : cells.at(cell, faces.size(), "face"))
        mesh.polyhedron_faces[cell].push_back(faces.at(face, mesh.points.size(), "node"));
    }
  }

  /// These two return the row of the step's first cell.
  std::size_t add_grid_cells(Mesh& mesh) {
    const Lists cells = take_cells("", 0);
    const std::size_t first_cell = at_step("CellOffsets").value_or(0);
    const std::vector<double> types = take("Types", first_cell, cells.size()).values;
    if (types.size() != cells.size()) refuse("Types must have one number for each cell");
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
      mesh.add_cell(
          static_cast<CellType>(checked_index(types[cell], VTK_NUMBER_OF_CELL_TYPES, "cell type")),
          cells.at(cell, mesh.points.size(), "node"));
    if (file_.has(vtkhdf_root + "NumberOfFaces")) add_polyhedra(mesh);
    return first_cell;
  }

  std::size_t add_polydata_cells(Mesh& mesh) {
    const std::array<std::string, 4> groups{"Vertices", "Lines", "Polygons", "Strips"};
    std::size_t first_cell = 0;
    for (std::size_t column = 0; column < groups.size(); ++column) {
      if (!file_.has(vtkhdf_root + groups[column] + "/NumberOfCells")) continue;
      first_cell += at_step("CellOffsets", column).value_or(0);
      const Lists cells = take_cells(groups[column] + "/", column);
      for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const std::vector<Index> nodes = cells.at(cell, mesh.points.size(), "node");
        mesh.add_cell(polydata_type(groups[column], nodes.size()), nodes);
      }
    }
    return first_cell;
  }

  [[nodiscard]] std::size_t rows_of(const std::string& array) const {
    const auto shape = file_.shape(vtkhdf_root + array);
    return shape.empty() ? 1 : shape[0];
  }

  [[nodiscard]] std::size_t count_stored_cells() const {
    if (file_.has(vtkhdf_root + "Types")) return rows_of("Types");
    std::size_t offsets = 0;  // A few more than there are cells
    for (const std::string& group : file_.names(vtkhdf_root)) {
      if (file_.has(vtkhdf_root + group + "/Offsets")) offsets += rows_of(group + "/Offsets");
    }
    return offsets;
  }

  /// An array without offsets of its own goes with the points or cells.
  std::vector<DataArray> take_arrays(const std::string& group, std::size_t first, std::size_t count,
                                     std::size_t stored_rows) {
    std::vector<DataArray> arrays;
    for (const std::string& name : file_.names(vtkhdf_root + group)) {
      const std::string array = fmt::format("{}/{}", group, name);
      if (!file_.has(vtkhdf_root + array)) continue;  // It holds text.
      const std::string offsets = fmt::format("{}Offsets/{}", group, name);
      const std::optional<std::size_t> start = at_step(offsets);
      if (step_ && !start && rows_of(array) > stored_rows)
        refuse(
            "{} has {} rows where the mesh has {}, but no Steps/{} says which belong to each step",
            array, rows_of(array), stored_rows, offsets);
      arrays.push_back(take(array, start.value_or(first), count));
      arrays.back().name = valid_utf8(name);
      if (arrays.back().components == 0) refuse("{} has no components", array);
      if (!step_ && part_ + 1 == rows_of("NumberOfPoints") && next_rows_[array] != rows_of(array))
        refuse("{} has {} rows, but the mesh needs {}", array, rows_of(array), next_rows_[array]);
    }
    return arrays;
  }

  Mesh read_partition() {
    const std::size_t first_point = at_step("PointOffsets").value_or(0);
    const DataArray points = take("Points", first_point, entry("NumberOfPoints", part_));
    if (points.components != 3) refuse("its points have {} coordinates, not 3", points.components);
    Mesh mesh{.points = std::vector<Vec3>(points.values.size() / 3),
              .single_precision = points.single_precision};
    std::ranges::copy(points.values, flat(mesh.points).begin());
    const std::size_t first_cell =
        file_.has(vtkhdf_root + "Types") ? add_grid_cells(mesh) : add_polydata_cells(mesh);
    mesh.point_data = take_arrays("PointData", first_point, mesh.points.size(), stored_points_);
    mesh.cell_data = take_arrays("CellData", first_cell, mesh.types.size(), stored_cells_);
    adopt_node_ids(mesh);
    tidy_vtk_cells(mesh);
    return mesh;
  }

  ArrayFile file_;
  std::optional<std::size_t> step_;
  std::size_t first_part_ = 0;  ///< The step's partitions, and the one that is being read
  std::size_t parts_ = 0;
  std::size_t part_ = 0;
  std::size_t stored_points_;  ///< These two count the rows of all steps and partitions.
  std::size_t stored_cells_ = 0;
  std::map<std::string, std::size_t> next_rows_;
};

std::optional<double> time_in_field_data(const ArrayFile& arrays) {
  for (const char* name : time_arrays) {
    const std::string array = vtkhdf_root + "FieldData/" + name;
    if (!arrays.has(array) || element_count(arrays.shape(array)) != 1) continue;
    const DataArray time = arrays.read(array);
    return time_as_meant(time.values[0], time.single_precision);
  }
  return std::nullopt;
}

}  // namespace

OpenedFile open_vtkhdf(const Path& file) {
  const ArrayFile arrays(ArrayFile::Library::hdf5, file);
  if (arrays.names("/VTKHDF").empty())
    refuse(
        "not a VTKHDF file: it has no group VTKHDF. If it holds the data of an XDMF file, give "
        "that");
  const std::string type = arrays.attribute("/VTKHDF", "Type");
  if (!type.empty() && type != "UnstructuredGrid" && type != "PolyData")
    refuse("VTKHDF of the type {} is not supported; save an UnstructuredGrid or PolyData",
           quote(type));
  if (const std::string version = arrays.attribute("/VTKHDF", "Version");
      parse_number(version.substr(0, version.find(' '))) > 2)
    refuse("it has version {} of VTKHDF, and we know versions up to 2",
           version.substr(0, version.find(' ')));

  const auto step_at = [&](std::optional<std::size_t> step, std::size_t count,
                           std::optional<double> time) {
    return StoredStep{{file},
                      [=](KnownMeshes& /*known*/) {
                        return Dataset{{VtkhdfStep(file, step, count).read()}, time};
                      },
                      time};
  };
  if (arrays.names(vtkhdf_root + "Steps").empty())
    return {{step_at(std::nullopt, 1, time_in_field_data(arrays))}};
  const std::string stated = arrays.attribute(vtkhdf_root + "Steps", "NSteps");
  const DataArray times =
      stated.empty() ? arrays.read(vtkhdf_root + "Steps/Values")
                     : arrays.read_rows(vtkhdf_root + "Steps/Values", 0,
                                        as_count(parse_number(stated).value_or(-1), "NSteps"));
  if (times.values.empty()) refuse("its list of steps is empty");
  std::vector<StoredStep> steps;
  steps.reserve(times.values.size());
  for (std::size_t step = 0; step < times.values.size(); ++step)
    steps.push_back(step_at(step, times.values.size(),
                            time_as_meant(times.values[step], times.single_precision)));
  OpenedFile opened;
  add_series(opened, std::move(steps));
  return opened;
}

}  // namespace fsi_analytic
