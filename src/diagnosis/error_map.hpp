// Where in a region the error of its motion sits.
#pragma once

#include <array>
#include <cmath>

#include "support/vec3.hpp"

namespace fsi_analytic {

/// The volume of a part of a region, and the integrals of three squares over it.
struct ErrorIntegrals {
  void add(const ErrorIntegrals& more) {
    *this = {volume + more.volume, error + more.error,
             interpolation_error + more.interpolation_error, exact + more.exact};
  }
  /// Returns the norm of one of the two errors, over that of the exact motion.
  [[nodiscard]] double relative(double square) const {
    return exact > 0 ? std::sqrt(square / exact) : 0;
  }

  double volume = 0;
  double error = 0;
  double interpolation_error = 0;
  double exact = 0;
};

/// A grid of patches in the undeformed plane of z and s. In a tube each patch is a whole ring.
struct ErrorMap {
  static constexpr std::size_t columns = 16;
  static constexpr std::size_t rows = 4;

  void add(double z, double s, const ErrorIntegrals& share);
  void add(const ErrorMap& other);
  /// Returns a patch's root mean square error over that of the exact motion in the whole region.
  /// It is NaN if the patch holds no quadrature point.
  [[nodiscard]] double relative_error(std::size_t column, std::size_t row) const;
  [[nodiscard]] double largest_relative_error() const;

  Range along;
  Range across;
  ErrorIntegrals whole{};
  std::array<std::array<ErrorIntegrals, rows>, columns> patches{};
};

}  // namespace fsi_analytic
