// Observed orders of convergence over several runs, and the verdict on them.
#pragma once

#include <array>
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

using CellSize = double QuantityErrors::*;

enum class Abscissa { h, dt };
constexpr std::string_view name(Abscissa abscissa) { return abscissa == Abscissa::h ? "h" : "dt"; }

/// One norm of one quantity along the study's sequence of refinement.
struct ErrorCurve {
  /// Such as "fluid.velocity" for the L2 norm, or "fluid.velocity.h1".
  [[nodiscard]] std::string name() const;
  /// Whether the field is right in every run, so that its errors have no order.
  [[nodiscard]] bool is_at_floor() const { return above_floor == 0; }
  /// Such as "exact to rounding", for a curve at its floor.
  [[nodiscard]] std::string describe_floor() const;

  Quantity quantity;
  Norm norm;
  std::vector<double> sizes;  ///< h or dt, falling
  std::vector<double> errors;
  std::vector<double> pairwise;  ///< From each run to the next
  std::vector<bool> flat;    ///< For each pair: the order has dropped well below an earlier one.
  double fitted = no_value;  ///< The least-squares slope through all runs
  bool exact = false;        ///< Every error is rounding.
  std::size_t above_floor =
      0;             ///< From this run on, the error is a solver's tolerance or rounding.
  double floor = 0;  ///< That size, relative to the solution
};

struct Expectation {
  std::string curve;
  double order;
  bool passed = false;
  std::string verdict;
};

/// Reads "fluid.velocity=3" or "fluid.velocity.h1=2".
Expectation parse_expectation(const std::string& text);

/// What the verdict must know of the case.
struct CaseOutline {
  double start = no_value;
  double end = no_value;
  double shortest_period = no_value;  ///< NaN in a steady case
  std::array<bool, 2> has_inertia{};  ///< By region
};

CaseOutline outline_of(const Model& model, const std::vector<double>& times);

struct StudyOptions {
  std::optional<Abscissa> against;
  std::vector<Expectation> expectations;
  double tolerance = 0.25;  ///< By how much an order may fall short
  double floor = 1e-7;  ///< A relative error that is a solver's tolerance, or Float32's rounding
  bool strict = false;  ///< A doubt fails the study.
};

enum class Verdict { passed, failed, nothing_judged };
constexpr std::string_view name(Verdict verdict) {
  return std::array{"passed", "failed", "nothing judged"}[static_cast<int>(verdict)];
}

struct Study {
  [[nodiscard]] Verdict verdict() const;
  [[nodiscard]] const ErrorCurve* find(Quantity quantity, Norm norm) const;
  /// A run's h or dt, as the curves of this quantity use it.
  [[nodiscard]] double size(const ErrorReport& run, Quantity quantity) const;
  /// The run at this place of the sequence.
  [[nodiscard]] const ErrorReport& level(std::size_t i) const { return runs[sequence[i]]; }
  [[nodiscard]] const ErrorReport& finest() const { return runs[sequence.back()]; }
  /// s in dt ~ h^s, from one level to another.
  [[nodiscard]] double step_exponent(Quantity quantity, std::size_t from, std::size_t to) const;
  /// Whether the measured regions have a state that the solver must step in time.
  [[nodiscard]] bool is_transient() const;

  CaseOutline outline;
  std::vector<ErrorReport> runs;  ///< From coarse to fine
  std::vector<std::size_t>
      sequence;  ///< The runs that give the orders: all, unless they form a grid.
  StudyKind kind = StudyKind::space;
  Abscissa against = Abscissa::h;
  std::map<Quantity, CellSize> sizes;  ///< Which of the cells' sizes is each one's h
  double tolerance = 0;
  bool strict = false;
  std::vector<ErrorCurve> curves;
  std::vector<Expectation> expectations;
  std::vector<std::string> failures;  ///< Of the runs, such as NaN in a file
  std::vector<std::string> doubts;    ///< Reasons why the orders may not mean what they seem to
  std::vector<std::string> notes;

  // What the layers above add for the reports.
  std::vector<std::string> untested;  ///< The terms that the case cannot show
  std::string reach;                  ///< A sentence on those
  Json diagnosis;                     ///< Null unless the study has failed
  std::vector<std::string> diagnosis_lines;
};

/// The interface has no size across or along, and takes its neighbour's.
double cell_size(const ErrorReport& run, Quantity quantity, CellSize size);

Study make_study(std::vector<ErrorReport> runs, const CaseOutline& outline,
                 const StudyOptions& options);

Json to_json(const Study& study);

/// Sizes closer than this are one level of refinement.
inline bool same_level(double a, double b) { return !(std::abs(a - b) > 0.01 * std::max(a, b)); }

}  // namespace fsi_analytic
