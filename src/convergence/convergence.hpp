// The observed orders of accuracy over several runs. Nothing is judged here.
#pragma once

#include "norms/error_report.hpp"

namespace fsi_analytic {

/// What the runs refine.
enum class StudyKind {
  space,
  time,
  both,  ///< h and dt fall together.
  grid,  ///< There are several dt for each h.
};
constexpr std::string_view name(StudyKind kind) {
  return std::array{"space", "time", "both", "grid"}[static_cast<int>(kind)];
}

/// The size against which orders are taken.
enum class Abscissa { h, dt };
constexpr std::string_view name(Abscissa abscissa) { return abscissa == Abscissa::h ? "h" : "dt"; }

/// One of the measures of a cell: its mean size, or its extent across or along the axis.
using CellSize = double QuantityErrors::*;

/// Such as "fluid.velocity" for the L2 norm, or "fluid.velocity.h1".
std::string curve_name(Quantity quantity, Norm norm);

/// One norm of one quantity's error along the sequence of refinement.
struct ErrorCurve {
  [[nodiscard]] std::string name() const { return curve_name(quantity, norm); }
  /// Whether the field is right in every run, so that its errors have no order.
  [[nodiscard]] bool is_at_floor() const { return above_floor == 0; }
  [[nodiscard]] bool is_of_changes() const { return first > 0; }
  /// Such as "exact to rounding", for a curve at its floor.
  [[nodiscard]] std::string describe_floor() const;

  Quantity quantity;
  Norm norm;
  std::vector<double> sizes;  ///< The values of h or dt, from the largest.
  std::vector<double> errors;
  std::vector<double> pairwise;  ///< The order from each run to the next.
  std::vector<bool> flat;        ///< Whether that order is well below an earlier one.
  double fitted = no_value;      ///< The least-squares slope through all runs.
  bool exact = false;            ///< Every error is rounding.
  /// The errors of this many runs are above the floor. Those of the finer runs are put down to the
  /// solver's tolerance or to rounding.
  std::size_t above_floor = 0;
  double floor = 0;  ///< It is relative to the size of the solution.
  /// The place in the sequence of the curve's first run. It is 1 if the curve does not hold errors,
  /// but each run's change from the one before; see norms/changes.hpp.
  std::size_t first = 0;
  double finest_scaled = no_value;  ///< Its last L2 error or change, over the size of the solution.
};

struct Convergence {
  /// Returns null if not all runs have this norm of this quantity.
  [[nodiscard]] const ErrorCurve* find(Quantity quantity, Norm norm = Norm::l2) const;
  /// A run's h or dt, as the curves of this quantity use it.
  [[nodiscard]] double size(const ErrorReport& run, Quantity quantity) const;
  /// The run at this place of the sequence.
  [[nodiscard]] const ErrorReport& level(std::size_t i) const { return runs[sequence[i]]; }
  [[nodiscard]] const ErrorReport& finest() const { return runs[sequence.back()]; }
  /// The power s in dt ~ h^s, from one level to another.
  [[nodiscard]] double step_exponent(Quantity quantity, std::size_t from, std::size_t to) const;
  /// Whether the runs are measured over times of different lengths, as their steps can make them.
  [[nodiscard]] bool windows_differ() const;
  [[nodiscard]] bool all_have(Quantity quantity) const {
    return std::ranges::all_of(runs, [&](const ErrorReport& run) { return run.has(quantity); });
  }

  std::vector<ErrorReport> runs;      ///< They are sorted from coarse to fine.
  std::vector<std::size_t> sequence;  ///< The runs that give the orders; in a grid, not all do.
  StudyKind kind = StudyKind::space;
  Abscissa against = Abscissa::h;
  std::map<Quantity, CellSize> sizes;  ///< The measure that is h, where it is not the mean size.
  std::vector<ErrorCurve> curves;
  std::vector<std::string> choices;  ///< Sentences on what was chosen in arranging the runs.
};

/// Refuses runs that were not measured alike. `start` is the case's first instant, and `floor` a
/// relative error that counts as right.
Convergence find_convergence(std::vector<ErrorReport> runs, double start,
                             std::optional<Abscissa> against, double floor);

/// The interface has no size across or along the axis, and takes that of its neighbour.
double cell_size(const ErrorReport& run, Quantity quantity, CellSize size);

/// Sizes that differ by less than 1% are one level of refinement.
inline bool same_level(double a, double b) { return !(std::abs(a - b) > 0.01 * std::max(a, b)); }

}  // namespace fsi_analytic
