// Where in a region the error sits.
#pragma once

#include <array>
#include <string>

#include "diagnosis/region_states.hpp"

namespace fsi_analytic {

/// Integrals of squares, over one region and over the tenth of it that is nearest to each boundary.
class ErrorMap {
 public:
  void add(const PointPair& point, const RegionSpan& span);
  void add(const ErrorMap& other);

  [[nodiscard]] double relative_error() const;
  [[nodiscard]] double relative_interpolation_error() const;
  /// Such as "fluid_inlet", with how many times larger the error is there than on average.
  [[nodiscard]] std::pair<std::string, double> worst_boundary(Region region) const;

 private:
  struct Zone {
    double volume = 0;
    double error = 0;
  };

  Zone whole_;
  std::array<Zone, 4> near_{};  ///< By Place
  double interpolation_error_ = 0;
  double exact_ = 0;
};

}  // namespace fsi_analytic
