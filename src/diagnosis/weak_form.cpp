#include "diagnosis/weak_form.hpp"

#include <numbers>
#include <utility>

#include "support/dual.hpp"

namespace fsi_analytic {
namespace {

constexpr int spanning = 2;

/// A function of the distance s from the axis, with its derivative.
using TestProfile = Dual<double, 1>;

/// The profiles are polynomials in x, which runs from 0 to 1 across the region. A smooth field
/// that reaches the axis has an axial component that is even in x, and other ones that are odd.
TestProfile profile_at(const TestFunctions::Block& block, const PointState& state,
                       const Range& across) {
  const TestProfile x{(state.place.s - across.low) / across.width(), {1 / across.width()}};
  if (block.profile == spanning) return state.region == Region::fluid ? x * x : 1 - x;
  if (across.low == 0) {
    const TestProfile dome = 1 - x * x;
    const TestProfile even = block.profile == 0 ? dome : 4 * x * x * dome;
    return block.direction == axial ? even : x * even;
  }
  const TestProfile arch = 4 * x * (1 - x);
  return block.profile == 0 ? arch : arch * (1 - 2 * x);
}

/// The weight 1 + (x cos a + x² cos 2a) / 2, where x is s over the radius of the interface, and a
/// is the angle. It is a polynomial in space. Without it, a residual that varies around a tube, or
/// that is odd across a channel, would integrate to zero.
struct AngularWeight {
  AngularWeight(const PointState& state, double turn) {
    const double radius = state.parameters->geometry.inner;
    const double x = state.place.s / radius;
    const double a = state.place.angle - turn;
    const double in_tube = state.parameters->dimension == 3 ? 1 : 0;
    value = 1 + (x * std::cos(a) + in_tube * x * x * std::cos(2 * a)) / 2;
    gradient = {0, (std::cos(a) / 2 + in_tube * x * std::cos(2 * a)) / radius,
                -in_tube * (std::sin(a) / 2 + x * std::sin(2 * a)) / radius};
  }

  double value;
  Vec3 gradient{};
};

/// Returns a weight with which the volume integral of a field over the fluid is its integral over
/// the interface. Legendre's polynomials have P_n(1) = 1, so the sum of (2n + 1) P_n up to some
/// degree gives the end value of any polynomial of that degree.
double interface_kernel(const PointState& state, const Range& across) {
  constexpr int degree = 5;
  const double x = 2 * (state.place.s - across.low) / across.width() - 1;
  double sum = 0;
  double p = 1;
  double before = 0;
  for (int n = 0; n <= degree; ++n) {
    sum += (2 * n + 1) * p;
    before = std::exchange(p, ((2 * n + 1) * x * p - n * before) / (n + 1));
  }
  const double stretch = state.place.curvature > 0 ? state.place.curvature * across.high : 1;
  return stretch * sum / across.width();
}

bool is_constraint(Equation equation) {
  return equation == Equation::fluid_continuity || equation == Equation::solid_volume;
}

bool enters(const Integrand& integrand, Equation equation) {
  switch (equation) {
    case Equation::solid_kinematics: return integrand.enters == Enters::kinematics;
    case Equation::interface_motion: return integrand.enters == Enters::motion;
    case Equation::interface_load: return integrand.enters <= Enters::load;
    default:
      return integrand.enters == Enters::region_and_load &&
             (equation < Equation::solid_momentum) == (integrand.region == Region::fluid);
  }
}

}  // namespace

// The unit vectors turn with the angle, so grad (f e) has a further term f / s: it is
// e_a ⊗ e_a for the radial vector, and -e_s ⊗ e_a for the azimuthal vector e_a.
double tested(const Terms& terms, const LocalFrame& place, Direction direction, double f,
              const Vec3& grad_f) {
  double force = terms.force[direction];
  if (direction == radial) force += place.curvature * terms.flux.rows[azimuthal][azimuthal];
  if (direction == azimuthal) force -= place.curvature * terms.flux.rows[radial][azimuthal];
  return force * f + dot(terms.flux.rows[direction], grad_f);
}

TestFunctions::TestFunctions(const Model& model, const RegionSpans& region_spans,
                             std::vector<Equation> tested_equations)
    : spans(region_spans), equations(std::move(tested_equations)) {
  std::vector<Direction> directions{axial, radial};
  if (std::ranges::all_of(spans,
                          [](auto& span) { return span.surrounds_axis || span.along.empty(); }))
    directions.push_back(azimuthal);
  for (const Equation equation : equations) {
    std::vector profiles{0, 1};
    if (is_on_interface(equation)) profiles = {spanning};
    // A weak penalty ties the wall's velocity to its displacement everywhere but on the interface.
    if (equation == Equation::solid_kinematics) profiles = {0, spanning};
    for (const Direction direction : is_constraint(equation) ? std::vector{axial} : directions) {
      for (const int profile : profiles) blocks.push_back({equation, direction, profile});
    }
  }
  // The modes must be about as short as the solution's waves, or they would average them out.
  const double length = std::max(spans[0].along.width(), spans[1].along.width());
  const double half_waves =
      model.family->wavenumbers(Region::fluid).along * length / std::numbers::pi;
  first_mode = static_cast<int>(std::clamp(std::round(half_waves) - modes + 1, 1.0, 1e6));
}

WeakForm::WeakForm(const TestFunctions& functions, std::span<const Integrand> integrands,
                   double turn)
    : integrals(Eigen::MatrixXd::Zero(functions.rows(), std::ssize(integrands))),
      bounds(Eigen::VectorXd::Zero(functions.rows())),
      functions_(&functions),
      integrands_(integrands),
      turn_(turn) {}

// With the mode S(z) and the rest b of the test function, the integrand is S times that of b alone,
// plus S' b times the flux along the axis.
void WeakForm::add(const PointState& state) {
  constexpr int modes = TestFunctions::modes;
  const RegionSpan& span = functions_->spans[slot(state.region)];
  Eigen::Matrix<double, modes, 1> sines;
  Eigen::Matrix<double, modes, 1> slopes;
  for (int m = 0; m < modes; ++m) {
    const double k = (functions_->first_mode + m) * std::numbers::pi / span.along.width();
    // One point cannot integrate a sine, so a cell with no other has the mode linear between its
    // ends. A uniform pressure gradient then balances exactly.
    const double half = k * state.cell_length / 2;
    const double phase = k * (state.place.z - span.along.low);
    sines[m] = state.volume * std::sin(phase) * std::cos(half);
    slopes[m] = state.volume * k * std::cos(phase) * (half > 0 ? std::sin(half) / half : 1);
  }
  const AngularWeight weight(state, turn_);
  const double on_interface = interface_kernel(state, span.across) * weight.value;
  std::vector<std::pair<double, Vec3>> factors;
  factors.reserve(functions_->blocks.size());
  for (const TestFunctions::Block& block : functions_->blocks) {
    const TestProfile profile = profile_at(block, state, span.across);
    factors.emplace_back(
        profile.value * weight.value,
        profile.value * weight.gradient + Vec3{0, profile.slopes[0] * weight.value, 0});
  }

  for (std::size_t column = 0; column < integrands_.size(); ++column) {
    const Integrand& integrand = integrands_[column];
    if (integrand.region != state.region) continue;
    const Terms terms = integrand.terms(state);
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const auto& [equation, direction, profile] = functions_->blocks[i];
      if (!enters(integrand, equation)) continue;
      const auto& [b, grad_b] = factors[i];
      const bool is_scalar = is_constraint(equation);
      const double with_sine = is_scalar ? terms.constraint * b
                                         : tested(terms, state.place, direction, b, grad_b) +
                                               terms.load[direction] * on_interface;
      const double with_slope = is_scalar ? 0 : terms.flux.rows[direction][axial] * b;
      const auto first_row = static_cast<Eigen::Index>(i * modes);
      integrals.col(static_cast<Eigen::Index>(column)).segment<modes>(first_row) +=
          with_sine * sines + with_slope * slopes;
      if (column < bounded) {
        bounds.segment<modes>(first_row) +=
            std::abs(with_sine) * sines.cwiseAbs() + std::abs(with_slope) * slopes.cwiseAbs();
      }
    }
  }
}

}  // namespace fsi_analytic
