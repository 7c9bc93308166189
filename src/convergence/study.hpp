// Observed orders of convergence over several runs, and the verdict on them.
#pragma once

#include <optional>
#include <set>

#include "norms/error_report.hpp"

namespace fsi_analytic {

enum class StudyKind {
  space,
  time,
  both,  ///< h and dt fall together.
  grid,  ///< Several dt for each h
};
constexpr std::string_view name(StudyKind kind) {
  return std::array{"space", "time", "both", "grid"}[static_cast<int>(kind)];
}

enum class Abscissa { h, dt };
constexpr std::string_view name(Abscissa abscissa) { return abscissa == Abscissa::h ? "h" : "dt"; }

/// One norm of one quantity along the study's sequence of refinement.
struct ErrorCurve {
  /// Such as "fluid.velocity" for the L2 norm, or "fluid.velocity.h1".
  [[nodiscard]] std::string name() const;

  Quantity quantity;
  Norm norm;
  std::vector<double> sizes;  ///< h or dt, falling
  std::vector<double> errors;
  std::vector<double> pairwise;  ///< From each run to the next
  std::vector<bool> flat;    ///< For each pair: the order has dropped well below an earlier one.
  double fitted = no_value;  ///< The least-squares slope through all runs
  bool exact = false;        ///< Every error is rounding.
};

struct Expectation {
  std::string curve;
  double order;
  bool passed = false;
  std::string verdict;
};

/// Reads "fluid.velocity=3" or "fluid.velocity.h1=2".
Expectation parse_expectation(const std::string& text);

struct StudyOptions {
  std::optional<Abscissa> against;
  std::vector<Expectation> expectations;
  double tolerance = 0.25;  ///< By how much an order may fall short
};

struct Study {
  [[nodiscard]] bool passed() const;
  [[nodiscard]] const ErrorCurve* find(Quantity quantity, Norm norm) const;
  /// A run's h or dt, as the curves of this quantity use it.
  [[nodiscard]] double size(const ErrorReport& run, Quantity quantity) const;

  std::vector<ErrorReport> runs;  ///< From coarse to fine
  std::vector<std::size_t>
      sequence;  ///< The runs that give the orders: all, unless they form a grid.
  StudyKind kind = StudyKind::space;
  Abscissa against = Abscissa::h;
  std::set<Quantity> across;  ///< For these, h is the cells' size across the flow.
  double tolerance = 0;
  std::vector<ErrorCurve> curves;
  std::vector<Expectation> expectations;
  std::vector<std::string> failures;
  std::vector<std::string> notes;
};

/// The interface has no such size, and takes its neighbour's.
double size_across(const ErrorReport& run, Quantity quantity);

Study make_study(std::vector<ErrorReport> runs, const StudyOptions& options);

Json to_json(const Study& study);

/// Sizes closer than this are one level of refinement.
inline bool same_level(double a, double b) { return !(std::abs(a - b) > 0.01 * std::max(a, b)); }

}  // namespace fsi_analytic
