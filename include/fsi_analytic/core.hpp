// The few types that every part of fsi-analytic shares.
#pragma once

#include <array>
#include <stdexcept>

namespace fsi_analytic {

using Vec3 = std::array<double, 3>;

/// A 3 x 3 tensor, row by row. A gradient holds d(component i)/d(x_j) at [3 * i + j].
using Tensor = std::array<double, 9>;

enum class Region { fluid, solid };

/// The caller's input is at fault. The message names the item, the cause and, where known, the fix.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fsi_analytic
