// Exodus's kinds of element.
#pragma once

#include <string_view>
#include <vector>
#include "mesh/element/element.hpp"

namespace fsi_analytic {

struct ExodusType {
  const Element* element;
  std::string name;
  std::vector<int> source;  ///< ours[i] = theirs[source[i]]
  std::vector<int> sides;  ///< Our number of each of its faces or edges; none for a beam or a point
  bool is_shell = false;   ///< Its two faces are its first sides, and its edges follow them.
};

/// Exodus goes by the name's first letters and the number of nodes. Refuses what we have no cell
/// for.
ExodusType exodus_type(std::string_view name, std::size_t nodes);

/// For a cell of order 1 or 2.
ExodusType exodus_type(const Element& element);

}  // namespace fsi_analytic
