// XDMF's arrays: inline, in HDF5 or in a binary file; whole, as a hyperslab, or joined.
#pragma once

#include <map>
#include <memory>
#include "formats/arrays/store.hpp"
#include "formats/xdmf/document.hpp"

namespace fsi_analytic {

/// Numbers that are read only when they are asked for.
struct DataItem {
  std::string key;  ///< Items with one key have the same numbers.
  Extents shape;    ///< As declared; empty if it is not
  std::vector<Path> files;
  /// As many values as the shape says, row by row. `components` means nothing.
  std::function<DataArray()> read;
};

using SharedItem = std::shared_ptr<const DataItem>;

/// The whole numbers of an attribute such as Dimensions.
Extents parse_extents(std::string_view text);

class DataItems {
 public:
  explicit DataItems(XdmfDocument& document) : document_(document) {}

  /// Those directly within an element.
  std::vector<SharedItem> within(const XdmfNode& parent, int depth = 0);

 private:
  DataItem make(const XdmfNode& node, int depth);
  DataItem make_slab(const XdmfNode& node, int depth);
  DataItem make_join(const XdmfNode& node, int depth);

  XdmfDocument& document_;
  std::map<pugi::xml_node, SharedItem>
      made_;  ///< So that an item that every step includes is held once
};

}  // namespace fsi_analytic
