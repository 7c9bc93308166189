// An unstructured mesh, with the tags and data that came with it.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "mesh/element/element.hpp"

namespace fsi_analytic {

using Index = std::int32_t;
constexpr std::size_t max_count = std::numeric_limits<Index>::max();

struct DataArray {
  std::string name;
  std::size_t components = 1;
  std::vector<double> values;
  bool single_precision = false;  ///< In the file that it came from
  bool integral = false;
};

/// A Gmsh physical group, a block of a multi-block file, or one of several files.
struct Group {
  std::string name;
  int tag = 0;
  std::vector<Index> cells;
  bool is_file = false;
};

/// Marks the copies of cells that belong to another piece of a partitioned mesh.
constexpr const char* ghost_array = "vtkGhostType";
/// Its bits. A hidden cell is no part of the domain in any piece.
enum GhostFlag { duplicate_cell = 1, hidden_cell = 32 };
inline bool has_flag(double flags, int wanted) {
  return flags > 0 && flags < 256 && (static_cast<int>(flags) & wanted) != 0;
}

struct Mesh {
  [[nodiscard]] Index cell_count() const { return static_cast<Index>(types.size()); }
  [[nodiscard]] std::span<const Index> nodes(Index cell) const {
    return {connectivity.data() + offsets[cell], connectivity.data() + offsets[cell + 1]};
  }
  /// Not for polytopes.
  [[nodiscard]] const Element& element(Index cell) const {
    return *find_element(types[cell], nodes(cell).size());
  }
  [[nodiscard]] std::span<const Index> corners(Index cell) const;
  [[nodiscard]] int dimension(Index cell) const;

  /// The highest dimension of any cell.
  [[nodiscard]] int dimension() const;

  /// Whether it is a surface with z = 0 throughout.
  [[nodiscard]] bool is_flat_in_xy() const;

  /// Whether the cell before has the same type and number of nodes.
  [[nodiscard]] bool repeats_kind(Index cell) const {
    return cell > 0 && types[cell] == types[cell - 1] &&
           nodes(cell).size() == nodes(cell - 1).size();
  }

  /// The cells of the highest dimension that are not ghosts.
  [[nodiscard]] std::vector<Index> body_cells() const;

  /// About the largest distance within a cell: from its first corner to the farthest.
  [[nodiscard]] double diameter(Index cell) const;

  Index add_point(const Vec3& point, std::int64_t id);
  /// By their places, unless each has a number already.
  void number_nodes(std::int64_t first);
  Index add_cell(CellType type, std::span<const Index> cell_nodes);
  Index add_polyhedron(std::vector<std::vector<Index>> faces);
  /// Replaces the cells with those of `other`, and keeps all else.
  void take_cells(Mesh other);

  std::string name;
  std::string file;  ///< That it was read from
  std::vector<Vec3> points;
  std::vector<std::int64_t> node_ids;  ///< The user's number for each point.
  bool single_precision = false;       ///< Of the points, in the file that they came from
  std::vector<CellType> types;
  std::vector<std::int64_t> offsets{0};
  std::vector<Index> connectivity;
  std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces;  ///< By cell
  std::vector<Group> groups;
  std::vector<DataArray> point_data;
  std::vector<DataArray> cell_data;
};

const DataArray* find_array(const std::vector<DataArray>& arrays, std::string_view name);

/// Refuses coordinates that are not finite, unknown cell types and node numbers out of range.
void validate(const Mesh& mesh);

/// Some cells of a mesh, without tags or data. The nodes that they use keep their order.
struct Submesh {
  Mesh mesh;
  std::vector<Index> source_nodes;
};
Submesh extract(const Mesh& mesh, std::span<const Index> cells);

/// Adds a piece. An array that only one of the two has is filled with NaN in the other.
void append(Mesh& mesh, Mesh piece);

}  // namespace fsi_analytic
