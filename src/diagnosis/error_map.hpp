// Where in a region the error of its motion sits.
#pragma once

#include "diagnosis/weak_form.hpp"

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

struct ErrorMap {
  void add(const PointState& point, const RegionSpan& span, const ErrorIntegrals& share);
  void add(const ErrorMap& other);
  /// Returns a name such as "fluid_inlet", and how many times its mean the error is there.
  [[nodiscard]] std::pair<std::string, double> worst_boundary(Region region) const;

  ErrorIntegrals whole;
  std::array<ErrorIntegrals, 4>
      bands{};  ///< These lie along the boundaries, in the order of Place.
};

}  // namespace fsi_analytic
