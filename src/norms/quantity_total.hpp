// The errors of one quantity, added up over the steps of a run.
#pragma once

#include <array>
#include <vector>

#include "norms/error_report.hpp"
#include "norms/step_errors.hpp"

namespace fsi_analytic {

/// Space-time norms; for one instant of weight 1, the spatial ones.
class NormSum {
 public:
  /// `constant` is taken off a pressure's error.
  void add(const Sums& sums, double constant, double weight);
  [[nodiscard]] Norms norms() const;
  /// See QuantityErrors::scaled.
  [[nodiscard]] double scaled_error(double typical_size) const;

 private:
  std::array<double, 3> error_{};  ///< By Norm; squares, but for the maximum
  std::array<double, 3> exact_{};
  double measure_ = 0;  ///< Of space and time
};

class QuantityTotal {
 public:
  void add(const Measured& measured, double constant, double weight);
  /// Sets the norms, and what the values show of the files. At least one step has been added.
  void finish(QuantityErrors& errors, double typical_size);

 private:
  NormSum over_cells_;
  NormSum at_sites_;
  std::vector<double> roundings_;
  bool is_zero_ = true;
};

}  // namespace fsi_analytic
