// Test functions, and integrals against them. Each is sin(m pi z / L) times a profile across a
// region that vanishes on its boundaries, so no boundary condition enters. One kind spans the
// interface, and so sees the transfer of traction. On planes of symmetry all are tangential.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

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

/// In undeformed coordinates.
struct RegionSpan {
  Range along;
  Range across;
};

/// The integrals of several integrands against all test functions, at one instant.
class WeakForm {
 public:
  static constexpr int modes = 5;
  static constexpr int rows = 16 * modes;

  static Equation equation_of(Eigen::Index row);
  static int mode_of(Eigen::Index row) { return static_cast<int>(row % modes); }

  /// `spans` are by region. The integrands must outlive the object.
  WeakForm(const Model& model, const std::array<RegionSpan, 2>& spans,
           const std::vector<Integrand>& integrands);

  void add(const PointState& state);
  /// A column for each integrand.
  [[nodiscard]] Eigen::MatrixXd integrals() const;

 private:
  /// By mode. The columns are two profiles along the axis and two away from it, two for the
  /// constraint, and the spanning profile in both directions.
  using Sums = Eigen::Matrix<double, modes, 8>;

  std::array<RegionSpan, 2> spans_;
  int first_mode_;
  const std::vector<Integrand>* integrands_;
  std::vector<Sums> sums_;
};

}  // namespace fsi_analytic
