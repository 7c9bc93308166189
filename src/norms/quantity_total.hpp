// The errors of one quantity, added up over the steps of a run.
#pragma once

#include "norms/error_report.hpp"
#include "norms/step_errors.hpp"

namespace fsi_analytic {

/// Accumulates space-time norms. For one instant of weight 1 they are the spatial norms.
class NormSum {
 public:
  /// `constant` is taken off a pressure's error.
  void add(const Sums& sums, double constant, double weight);
  [[nodiscard]] Norms norms() const;
  /// See QuantityErrors::scaled.
  [[nodiscard]] double scaled_error(double typical_size) const;

 private:
  std::array<double, 3> error_{};  ///< By Norm. The first two are squares.
  std::array<double, 3> exact_{};
  double measure_ = 0;  ///< The volume times the duration.
};

struct QuantityTotal {
  void add(const FieldError& error, double constant, double weight);
  /// Sets the norms, and what the values show of their precision. A step must have been added.
  void finish(QuantityErrors& errors, const Model& model);

  NormSum over_cells;
  NormSum at_sites;
  std::vector<double> roundings;
  bool is_zero = true;
  std::vector<Probe> probes;
  bool is_finite = true;
  std::string first_failure;  ///< It is empty if another quantity's NaN has spoilt this one.
};

}  // namespace fsi_analytic
