// A uniform grid of an XDMF file: one mesh with its attributes, at one instant.
#pragma once

#include "formats/xdmf/data_item.hpp"

namespace fsi_analytic {

struct XdmfAttribute {
  std::string name;
  std::string center;  ///< These keywords are in lower case.
  std::string type;
  std::vector<SharedItem> items;
  std::string family;  ///< Of a FiniteElementFunction; otherwise empty
  std::size_t degree;
};

struct XdmfGrid {
  XdmfGrid(const XdmfNode& node, XdmfDocument& document, DataItems& items);

  /// Grids with one key have the same points, or the same points and cells.
  [[nodiscard]] std::string points_key() const;
  [[nodiscard]] std::string mesh_key() const;
  [[nodiscard]] std::vector<Path> files() const;

  /// The points and cells.
  [[nodiscard]] Mesh read_mesh() const;
  /// Adds those on nodes and cells to a mesh that begins with the grid's own cells.
  void read_attributes(Mesh& mesh) const;
  /// Adds the cell attributes to a mesh on the same points, and any cells that it lacks. That is
  /// how DOLFINx tags cells and facets.
  void tag(Mesh& host) const;

  std::string name;
  std::string geometry_type;
  std::vector<SharedItem> geometry;
  std::string topology_type;
  SharedItem topology;
  std::optional<std::size_t> cell_count;
  std::optional<std::size_t> nodes_per_cell;
  double first_node = 0;
  std::vector<XdmfAttribute> attributes;
};

}  // namespace fsi_analytic
