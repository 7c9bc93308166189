// The orders in which solvers store the entries of a tensor.
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace fsi_analytic {

/// Names the entry that each component is, as in "xx yy xy". A component called "00" is padding.
/// An entry also stands for its mirror image, unless that is listed too.
using TensorLayout = std::string_view;

inline constexpr TensorLayout row_by_row = "xx xy xz yx yy yz zx zy zz";

/// The layouts that writers use for this number of components. The first is the usual one.
std::vector<TensorLayout> tensor_layouts(std::size_t components);

/// Each nine values begin with the components of a tensor, which are put in order row by row.
void arrange_tensors(std::span<double> values, TensorLayout layout);

}  // namespace fsi_analytic
