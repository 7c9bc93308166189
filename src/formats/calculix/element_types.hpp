// The element types of CalculiX and Abaqus. Their nodes are in our order, but for a line's.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mesh/element/element.hpp"

namespace fsi_analytic {

/// The cell that an element type such as C3D20R has. Null for a spring, a mass or the like, which
/// is no part of a mesh. Refuses an unknown type. `type` is in lower case.
const Element* inp_element(std::string_view type);

/// Whether the sides S1 and S2 of such an element are its two faces, and its edges start at S3.
bool is_inp_shell(std::string_view type);

/// What a flat mesh stands for.
enum class Flat { plane_strain, axisymmetric };

/// Refuses a cell that CalculiX does not have.
std::string inp_type(const Element& element, Flat flat);

/// Our numbers for the sides S1, S2, ...
std::vector<int> inp_sides(Shape shape);

}  // namespace fsi_analytic
