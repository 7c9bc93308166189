#include "diagnosis/weak_form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fsi_analytic {
namespace {

/// A function of s, and its slope.
struct Bump {
  friend Bump operator*(const Bump& a, const Bump& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend Bump operator-(double c, const Bump& a) { return {c - a.value, -a.slope}; }

  double value;
  double slope;
};

struct Bumps {
  std::array<Bump, 2> axial;
  std::array<Bump, 2> radial;
  Bump spanning;
};

Bumps bumps_at(double s, const Range& across, Region region) {
  const Bump x{(s - across.low) / across.width(), 1 / across.width()};
  const Bump spanning = region == Region::fluid ? x * x : 1 - x;
  const Bump four{4, 0};
  if (across.low == 0) {
    const Bump dome = 1 - x * x;
    const Bump ring = four * x * x * dome;
    return {{dome, ring}, {x * dome, x * ring}, spanning};
  }
  const Bump arch = four * x * (1 - x);
  const Bump wave = arch * (1 - Bump{2, 0} * x);
  return {{arch, wave}, {arch, wave}, spanning};
}

}  // namespace

Equation WeakForm::equation_of(Eigen::Index row) {
  using enum Equation;
  constexpr std::array of_pairs{fluid_momentum, fluid_momentum, fluid_continuity, solid_momentum,
                                solid_momentum, solid_volume,   traction,         motion};
  return of_pairs[row % rows / (2 * static_cast<Eigen::Index>(modes))];
}

WeakForm::WeakForm(const Model& model, const std::array<RegionSpan, 2>& spans,
                   const std::vector<Integrand>& integrands)
    : spans_(spans), integrands_(&integrands), sums_(integrands.size(), Sums::Zero()) {
  // The modes must be about as short as the waves, or they would average them out.
  const double length = std::max(spans[0].along.width(), spans[1].along.width());
  const double half_waves =
      model.family->wavenumbers(Region::fluid).along * length / std::numbers::pi;
  first_mode_ = static_cast<int>(std::clamp(std::round(half_waves) - modes + 1, 1.0, 1e6));
}

void WeakForm::add(const PointState& state) {
  const RegionSpan& span = spans_[slot(state.region)];
  const double k = std::numbers::pi / span.along.width();
  const double angle = k * (state.place.z - span.along.low);
  Eigen::Matrix<double, modes, 1> sines;
  Eigen::Matrix<double, modes, 1> slopes;
  for (int m = 0; m < modes; ++m) {
    sines[m] = state.volume * std::sin((first_mode_ + m) * angle);
    slopes[m] = state.volume * (first_mode_ + m) * k * std::cos((first_mode_ + m) * angle);
  }
  const auto [axial, radial, spanning] = bumps_at(state.place.s, span.across, state.region);

  for (std::size_t i = 0; i < sums_.size(); ++i) {
    const Integrand& integrand = (*integrands_)[i];
    if (integrand.region != state.region) continue;
    const Terms t = integrand.terms(state);
    const double outwards = t.force.s + state.place.curvature * t.flux.hoop;
    const auto along = [&](const Bump& b) { return t.force.z * b.value + t.flux.zs * b.slope; };
    const auto across = [&](const Bump& b) { return outwards * b.value + t.flux.ss * b.slope; };
    const Eigen::Matrix<double, 1, 8> with_sine{along(axial[0]),
                                                along(axial[1]),
                                                across(radial[0]),
                                                across(radial[1]),
                                                t.constraint * axial[0].value,
                                                t.constraint * axial[1].value,
                                                along(spanning),
                                                across(spanning)};
    const Eigen::Matrix<double, 1, 8> with_slope{t.flux.zz * axial[0].value,
                                                 t.flux.zz * axial[1].value,
                                                 t.flux.sz * radial[0].value,
                                                 t.flux.sz * radial[1].value,
                                                 0,
                                                 0,
                                                 t.flux.zz * spanning.value,
                                                 t.flux.sz * spanning.value};
    sums_[i] += sines.lazyProduct(with_sine) + slopes.lazyProduct(with_slope);
  }
}

Eigen::MatrixXd WeakForm::integrals() const {
  constexpr Eigen::Index own = 6 * static_cast<Eigen::Index>(modes);
  constexpr Eigen::Index shared = 2 * static_cast<Eigen::Index>(modes);
  Eigen::MatrixXd result = Eigen::MatrixXd::Zero(rows, std::ssize(sums_));
  for (Eigen::Index i = 0; i < result.cols(); ++i) {
    const Integrand& integrand = (*integrands_)[i];
    const auto sums = sums_[i].reshaped();
    if (integrand.channel == Channel::balance)
      result.col(i).segment(integrand.region == Region::fluid ? 0 : own, own) = sums.head(own);
    result.col(i).segment(2 * own + (integrand.channel == Channel::motion ? shared : 0), shared) =
        sums.tail(shared);
  }
  return result;
}

}  // namespace fsi_analytic
