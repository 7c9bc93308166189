#include "diagnosis/weak_form.hpp"

#include <numbers>

#include "support/dual.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// Returns the row of a profile's first mode, in the matrix that the header draws.
constexpr int first_row(Equation equation, int profile = 0) {
  constexpr std::array profiles_before{0, 4, 6, 10, 12, 14};
  return (profiles_before[slot(equation)] + profile) * WeakForm::modes;
}

/// A function of the distance s from the axis, with its derivative.
using TestProfile = Dual<double, 1>;

struct TestProfiles {
  std::array<TestProfile, 2> axial;
  std::array<TestProfile, 2> radial;
  TestProfile spanning;  ///< It is 1 on the interface, and 0 on the axis and the outer wall.
};

/// The profiles are polynomials in x, which runs from 0 to 1 across the region. A smooth field
/// that reaches the axis has an axial component that is even in x, and a radial one that is odd.
TestProfiles profiles_at(double s, const Range& across, Region region) {
  const TestProfile x{(s - across.low) / across.width(), {1 / across.width()}};
  const TestProfile spanning = region == Region::fluid ? x * x : 1 - x;
  if (across.low == 0) {
    const TestProfile dome = 1 - x * x;
    const TestProfile ring = 4 * x * x * dome;
    return {{dome, ring}, {x * dome, x * ring}, spanning};
  }
  const TestProfile arch = 4 * x * (1 - x);
  const TestProfile wave = arch * (1 - 2 * x);
  return {{arch, wave}, {arch, wave}, spanning};
}

}  // namespace

std::string public_name(Equation equation) {
  return std::array{"fluid.momentum", "fluid.continuity", "solid.momentum",
                    "solid.momentum", "interface",        "interface"}[slot(equation)];
}

Equation WeakForm::equation_of(Eigen::Index row) {
  std::size_t i = equation_count - 1;
  while (row % rows < first_row(static_cast<Equation>(i))) --i;
  return static_cast<Equation>(i);
}

WeakForm::WeakForm(const Model& model, const std::array<RegionSpan, 2>& spans,
                   const std::vector<Integrand>& integrands)
    : spans_(spans),
      integrands_(&integrands),
      integrals_(Eigen::MatrixXd::Zero(rows, std::ssize(integrands))) {
  // The modes must be about as short as the solution's waves, or they would average them out.
  const double length = std::max(spans[0].along.width(), spans[1].along.width());
  const double half_waves =
      model.family->wavenumbers(Region::fluid).along * length / std::numbers::pi;
  first_mode_ = static_cast<int>(std::clamp(std::round(half_waves) - modes + 1, 1.0, 1e6));
}

// With the mode S(z) and the profile b(s), the integrand force·phi + flux : grad phi is
//   for phi = S b e_z:   S (force_z b + flux_zs b') + S' flux_zz b
//   for phi = S b e_s:   S ((force_s + flux_hoop / s) b + flux_ss b') + S' flux_sz b
// where only a tube has the hoop term.
void WeakForm::add(const PointState& state) {
  const RegionSpan& span = spans_[slot(state.region)];
  const double k = std::numbers::pi / span.along.width();
  const double angle = k * (state.place.z - span.along.low);
  std::array<double, modes> sines{};
  std::array<double, modes> slopes{};
  for (int m = 0; m < modes; ++m) {
    sines[m] = state.volume * std::sin((first_mode_ + m) * angle);
    slopes[m] = state.volume * (first_mode_ + m) * k * std::cos((first_mode_ + m) * angle);
  }
  const auto [axial, radial, spanning] = profiles_at(state.place.s, span.across, state.region);
  const Equation constraint =
      state.region == Region::fluid ? Equation::fluid_continuity : Equation::solid_volume;

  for (Eigen::Index column = 0; column < integrals_.cols(); ++column) {
    const Integrand& integrand = (*integrands_)[column];
    if (integrand.region != state.region) continue;
    const Terms t = integrand.terms(state);
    const auto add_modes = [&](int row, double with_sine, double with_slope) {
      for (int m = 0; m < modes; ++m)
        integrals_(row + m, column) += sines[m] * with_sine + slopes[m] * with_slope;
    };
    const auto test_along = [&](int row, const TestProfile& b) {
      add_modes(row, t.force.z * b.value + t.flux.zs * b.slopes[0], t.flux.zz * b.value);
    };
    const auto test_across = [&](int row, const TestProfile& b) {
      const double outwards = t.force.s + state.place.curvature * t.flux.hoop;
      add_modes(row, outwards * b.value + t.flux.ss * b.slopes[0], t.flux.sz * b.value);
    };
    const Equation coupling =
        integrand.enters == Enters::motion ? Equation::motion : Equation::traction;
    test_along(first_row(coupling, 0), spanning);
    test_across(first_row(coupling, 1), spanning);
    if (integrand.enters != Enters::region_and_traction) continue;
    for (const int i : {0, 1}) {
      test_along(first_row(momentum_of(state.region), i), axial[i]);
      test_across(first_row(momentum_of(state.region), 2 + i), radial[i]);
      add_modes(first_row(constraint, i), t.constraint * axial[i].value, 0);
    }
  }
}

}  // namespace fsi_analytic
