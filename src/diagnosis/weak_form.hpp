// The test functions, and integrals against them. Each function is a product of three: a mode
// sin(m pi z / L), a profile across a region, and a weight that varies around the axis. It vanishes
// on the outer boundaries, so no boundary condition enters. On mirror planes it is tangential.
//
// The integrals of one instant make a matrix, with a column for each integrand and a row for each
// test function.
#pragma once

#include <Eigen/Core>

#include "diagnosis/equation.hpp"
#include "diagnosis/terms.hpp"

namespace fsi_analytic {

/// How far a region reaches along the axis and from it, in undeformed coordinates.
struct RegionSpan {
  Range along;
  Range across;
  bool surrounds_axis = false;  ///< It is a whole tube, which has no plane of symmetry.
};
using RegionSpans = std::array<RegionSpan, 2>;

/// Returns force·phi + flux : grad phi, where phi is f times the unit vector of a direction.
double tested(const Terms& terms, const LocalFrame& place, Direction direction, double f,
              const Vec3& grad_f);

/// The test functions of some equations. Those that differ only in their mode make a block of rows.
struct TestFunctions {
  static constexpr int modes = 5;

  struct Block {
    Equation equation;
    Direction direction;  ///< A constraint has none.
    int profile;          ///< Profiles 0 and 1 vanish on the interface, and 2 spans it.
  };

  TestFunctions(const Model& model, const RegionSpans& region_spans,
                std::vector<Equation> tested_equations);

  [[nodiscard]] Eigen::Index rows() const { return modes * std::ssize(blocks); }
  /// The row may be that of any instant, if the matrices of several are stacked.
  [[nodiscard]] Equation equation_of(Eigen::Index row) const {
    return blocks[row % rows() / modes].equation;
  }

  RegionSpans spans;
  std::vector<Equation> equations;
  std::vector<Block> blocks;
  int first_mode;
};

class WeakForm {
 public:
  /// The functions and the integrands must outlive the object. `turn` is the angle by which the
  /// weight is turned about the axis, so that each instant can look at other angular modes.
  WeakForm(const TestFunctions& functions, std::span<const Integrand> integrands, double turn);

  /// Adds the share of one quadrature point.
  void add(const PointState& state);

  Eigen::MatrixXd integrals;
  /// For each row, this is the integral of the size of the first `bounded` integrands, in which
  /// nothing cancels. Rounding and a solver's tolerance err by a share of it.
  Eigen::VectorXd bounds;
  std::size_t bounded = 0;

 private:
  const TestFunctions* functions_;
  std::span<const Integrand> integrands_;
  double turn_;
};

}  // namespace fsi_analytic
