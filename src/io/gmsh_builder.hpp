// Turns Gmsh's tagged nodes and elements into a Mesh, whichever version of the format held them.
#pragma once

#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/gmsh_types.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// A dimension and a tag, which together identify an entity or a physical group.
using GmshKey = std::pair<std::int64_t, std::int64_t>;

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
  [[nodiscard]] Index node_index(std::int64_t tag) const;
  [[nodiscard]] std::unordered_map<std::int64_t, Index> cells_by_tag() const;

  Mesh finish();

  Mesh mesh;
  std::map<GmshKey, std::string> group_names;
  std::map<GmshKey, std::vector<Index>> group_cells;
  std::vector<Index> ghost_cells;

 private:
  std::vector<std::int64_t> cell_tags_;

  std::vector<Index> dense_;  ///< By tag, where the tags have few gaps
  std::unordered_map<std::int64_t, Index> sparse_;
  std::unordered_multimap<std::size_t, Index> cells_by_hash_;
  std::vector<Index> nodes_;
};

}  // namespace fsi_analytic
