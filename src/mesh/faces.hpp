// The sides of cells: faces in 3D, edges in 2D.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

struct Side {
  Index cell;
  int number;  ///< Among the cell's sides
};

/// The nodes of a side, which begin with its corners in order around it.
struct SideNodes {
  std::vector<Index> nodes;
  std::size_t corner_count = 0;
  CellType type = CellType::polygon;

  [[nodiscard]] std::span<const Index> corners() const {
    return std::span(nodes).first(corner_count);
  }
};

int side_count(const Mesh& mesh, Index cell);

/// Reuses the storage of `out`.
void get_side(const Mesh& mesh, Side side, SideNodes& out);

Vec3 mean_point(const Mesh& mesh, std::span<const Index> nodes);

/// A polygon's area times its normal, about which its corners turn anticlockwise.
Vec3 area_vector(const Mesh& mesh, std::span<const Index> corners);

/// The unit normal of the side's corners that points out of its cell, whichever way that is wound.
Vec3 outward_normal(const Mesh& mesh, Side side, std::span<const Index> corners);

/// The sides that belong to one cell only, where points that coincide count as one.
/// Each node has a set of bits, and only sides whose corners all share a bit are looked at.
std::vector<Side> exterior_sides(const Mesh& mesh, std::span<const std::uint8_t> node_bits);
std::vector<Side> exterior_sides(const Mesh& mesh);

/// For each cell of lower dimension that is the side of a cell, that side; of two, the later.
std::map<Index, Side> sides_under_faces(const Mesh& mesh);

/// The nodes of these sides, in increasing order.
std::vector<Index> nodes_of(const Mesh& mesh, std::span<const Side> sides);

}  // namespace fsi_analytic
