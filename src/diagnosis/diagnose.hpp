// A faulty solver converges to the solution of other equations, and its results show which.
// docs/diagnose.md describes the method.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "diagnosis/equation.hpp"
#include "diagnosis/error_map.hpp"
#include "norms/measurement.hpp"

namespace fsi_analytic {

struct Finding {
  std::string fault;
  std::string sentence;
  std::string advice;
  std::optional<double> factor{};     ///< The solver's factor on the term, where 1 is right
  std::optional<double> steps{};      ///< The size of a lag
  std::optional<double> explained{};  ///< The share of the residual that the fault removes
  /// If the data cannot tell this finding from an earlier one, this is the place of that one.
  std::optional<std::size_t> alternative_to{};
};

/// The number by which the solver seems to multiply a term.
struct Factor {
  std::string name;
  double value;
  double uncertainty;
  bool is_wrong;
};

/// What the results leave of one equation.
struct EquationResidual {
  Equation equation;
  std::vector<double> relative;  ///< Its share of the equation's terms in each run, the finest last
  double order;                  ///< That of the finest pair, or NaN if there is none
  bool is_at_floor;              ///< Rounding or a solver's tolerance can explain it.
};

struct Diagnosis {
  [[nodiscard]] bool finds_fault() const { return !findings.empty() || !unexplained.empty(); }

  std::vector<Finding> findings;           ///< The best comes first.
  std::map<Equation, double> unexplained;  ///< The relative residuals of failing equations
  /// The findings or the failing equations keep their size from level to level.
  bool lasts = false;
  bool is_withheld = false;  ///< Equations fail, but nothing is named since a hint explains that.
  /// Sentences on what else the results show, and on what they cannot.
  std::vector<std::string> remarks;

  std::vector<Factor> factors;
  double margin = 0;  ///< A factor is wrong if it is this many uncertainties away from 1.
  std::vector<std::string> covered;         ///< The terms that were measured to within a tenth
  std::string why_unmeasured;               ///< It is set if no factor could be measured.
  std::vector<EquationResidual> residuals;  ///< There is one for each equation that was checked.
  std::vector<std::string> not_checked;     ///< Each entry has an equation and the reason.

  std::array<ErrorMap, 2> errors{};  ///< Those of each region in the finest run
  /// For each region, the error of its motion over time, as pairs of a time and a relative error
  std::array<std::vector<std::array<double, 2>>, 2> history{};
};

/// The runs of a study, and what is known of them.
struct Refinement {
  struct Level {
    const Measurement* run;
    double size;  ///< Its h or dt, whichever the orders are taken against
    double dt;    ///< The solver's time step, or NaN if it has none
  };

  std::vector<Level> levels;  ///< The finest comes last.
  bool refines_space = false;
  bool refines_time = false;
  double expected_order = 2;  ///< The lowest that is expected of the motion in L2
  /// If the study has failed an expected order, this is that order. Only then is a fault named that
  /// shrinks with the levels, since otherwise it is part of a right scheme.
  std::optional<double> missed_order{};
  bool lacks_order = false;  ///< An expected order has failed, or has not been shown.
  /// This region's fields are our own, since the solver has only the other one.
  std::optional<Region> exact_region{};
};

Diagnosis diagnose(const Measurement& measurement);
Diagnosis diagnose(const Refinement& study);

}  // namespace fsi_analytic
