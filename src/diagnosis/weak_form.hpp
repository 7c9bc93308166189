// The test functions, and integrals against them. Each is a mode sin(m pi z / L) times a profile
// across a region. It vanishes on the outer boundaries, so no boundary condition enters, and is
// tangential on planes of symmetry. The integrals of one instant make a matrix, with a column for
// each integrand. Each profile has a block of rows, one for each mode:
//
//   equation           profiles   test function
//   fluid_momentum     0 1        along the axis, zero on the interface
//                      2 3        away from the axis, likewise
//   fluid_continuity   0 1        scalar
//   solid_momentum     0 1 2 3    as for the fluid
//   solid_volume       0 1        scalar
//   traction           0 1        along and away from the axis, spanning both regions
//   motion             0 1        the same, for the jump of the velocity across the interface
#pragma once

#include <Eigen/Core>

#include "diagnosis/equations.hpp"

namespace fsi_analytic {

enum class Equation {
  fluid_momentum,
  fluid_continuity,
  solid_momentum,
  solid_volume,
  traction,
  motion
};
constexpr std::size_t equation_count = 6;
/// A flag for each equation.
using EquationSet = std::array<bool, equation_count>;

/// Returns the name that users see, which some equations share.
std::string public_name(Equation equation);

inline Equation momentum_of(Region region) {
  return region == Region::fluid ? Equation::fluid_momentum : Equation::solid_momentum;
}

/// How far a region reaches along the axis and from it, in undeformed coordinates.
struct RegionSpan {
  Range along;
  Range across;
};

class WeakForm {
 public:
  static constexpr int modes = 5;
  static constexpr int rows = 16 * modes;

  /// The row may be that of any instant, if the matrices of several are stacked.
  static Equation equation_of(Eigen::Index row);

  /// There is a span for each region. The integrands must outlive the object.
  WeakForm(const Model& model, const std::array<RegionSpan, 2>& spans,
           const std::vector<Integrand>& integrands);

  /// Adds the share of one quadrature point.
  void add(const PointState& state);
  [[nodiscard]] const Eigen::MatrixXd& integrals() const { return integrals_; }

 private:
  std::array<RegionSpan, 2> spans_;
  int first_mode_;
  const std::vector<Integrand>* integrands_;
  Eigen::MatrixXd integrals_;
};

}  // namespace fsi_analytic
