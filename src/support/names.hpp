// The words for the public enumerations, as case files, options and output spell them.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

inline constexpr std::array both_regions{Region::fluid, Region::solid};

/// An enumerator's position, for arrays that hold one entry for each.
template <class Enum>
constexpr std::size_t slot(Enum value) {
  return static_cast<std::size_t>(value);
}

constexpr Region other_than(Region region) {
  return region == Region::fluid ? Region::solid : Region::fluid;
}

constexpr std::string_view name(Region region) {
  return region == Region::fluid ? "fluid" : "solid";
}

}  // namespace fsi_analytic
