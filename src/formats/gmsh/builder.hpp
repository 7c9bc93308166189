// Turns Gmsh's tagged nodes and elements into a Mesh, whichever version of the format held them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <optional>
#include <tuple>
#include "formats/gmsh/types.hpp"
#include "formats/numbering.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// A dimension and a tag, which together identify an entity or a physical group.
using GmshKey = std::pair<std::int64_t, std::int64_t>;

/// One field at one instant. What the file leaves out is NaN.
struct GmshField {
  DataArray array;
  bool on_cells;
  std::optional<double> time;
  std::int64_t step;
  bool overwritten = false;  ///< By a later section with the same time and step, and other values
};

struct GmshFile {
  Mesh mesh;
  std::vector<GmshField> fields;      ///< In the file's order
  std::vector<std::size_t> sections;  ///< For each data section, the position of its field
};

class GmshBuilder {
 public:
  /// Call after adding nodes to `mesh`, and before adding elements.
  void index_nodes();

  Index add_element(std::int64_t tag, const GmshType& type,
                    std::span<const std::int64_t> node_tags);

  /// For format 2.2, which repeats an element for each of its groups. Returns the first copy.
  Index add_element_once(std::int64_t tag, const GmshType& type,
                         std::span<const std::int64_t> node_tags);

  /// -1 for a tag that the file does not define.
  [[nodiscard]] Index node_index(std::int64_t tag) const { return nodes_by_tag_.find(tag); }
  Index cell_index(std::int64_t tag);

  /// The field like `header` that is there already, or else a new one. It has room for all values.
  GmshField& field(const GmshField& header);

  GmshFile finish();

  Mesh mesh;
  std::map<GmshKey, std::string> group_names;
  std::map<GmshKey, std::vector<Index>> group_cells;
  std::vector<Index> ghost_cells;

 private:
  using FieldKey = std::tuple<std::string, std::size_t, bool, std::optional<double>, std::int64_t>;

  void make_room(GmshField& field) const;

  std::vector<GmshField> fields_;
  std::vector<std::size_t> sections_;
  std::map<FieldKey, std::size_t> field_positions_;
  std::vector<std::int64_t> cell_tags_;
  Numbering cells_by_tag_;  ///< Of the first `cells_indexed_`
  Index cells_indexed_ = 0;

  Numbering nodes_by_tag_;
  std::unordered_multimap<std::size_t, Index> cells_by_hash_;
  std::vector<Index> nodes_;
};

}  // namespace fsi_analytic
