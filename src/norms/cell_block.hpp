// The inner loops of the norms. Nearly all of `error`'s own time is spent here.
#pragma once

#include <limits>
#include "norms/packed_rule.hpp"
#include "solution/instant.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {

/// Sums, lane by lane. For a vector, `high` and `exact_peak` are squares.
struct Totals {
  void add_squares(const Pack& weight, const Pack& of_error, const Pack& of_exact) {
    size += weight;
    square += weight * of_error;
    exact += weight * of_exact;
    high = larger(high, of_error);
    exact_peak = larger(exact_peak, of_exact);
  }

  Pack size{}, error{}, square{}, exact{}, slope{}, exact_slope{}, exact_peak{};
  Pack minus_low = -std::numeric_limits<double>::infinity();
  Pack high = minus_low;
};

/// Some points of a rule, in one cell for each lane. All coefficients are from
/// PackedRule::gather().
struct CellBlock {
  static constexpr std::size_t capacity = PointBlock::capacity / lanes;
  using Columns = const PointBlock::Column*;

  struct Metric {
    Pack weight;
    std::array<Pack3, 3> dual;  ///< The gradients of the reference coordinates
  };

  /// Finds the points' positions and metrics. A lane counts with its `share`, which is 1 or 0.
  void place(const Pack* nodes, const Pack& share);

  void add_vector(Totals& totals, const Pack* coefficients, Columns values,
                  Columns gradients) const;
  void add_pressure(Totals& totals, const Pack* coefficients, Columns values,
                    Columns gradients) const;
  /// For what has no gradient to compare. `values` has the components of each point side by side.
  void add_values(Totals& totals, const Pack* coefficients, std::span<const double> values) const;

  std::array<Metric, capacity> metrics;
  PointBlock exact;
  const PackedRule* rule;
  std::size_t first;  ///< Among the rule's points
  std::size_t count;
  const Placement* revolved_about;  ///< For an axisymmetric mesh
};

}  // namespace fsi_analytic
