// Gmsh's element types, and their node order against ours.
#pragma once

#include <vector>

#include "mesh/element/element.hpp"

namespace fsi_analytic {

struct GmshType {
  int code;
  std::size_t nodes;  ///< In the file
  const Element* element;
  std::vector<int> source;  ///< ours[i] = theirs[source[i]]
};

/// Refuses a type that is not supported.
const GmshType& gmsh_type(std::int64_t code);
const GmshType& gmsh_type(const Element& element);
/// Null if Gmsh has no type with just these nodes.
const GmshType* find_gmsh_type(const Element& element);

}  // namespace fsi_analytic
