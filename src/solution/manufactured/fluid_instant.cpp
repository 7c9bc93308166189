#include "solution/manufactured/fluid_instant.hpp"

#include <cstring>
#include <numbers>

#include "solution/model.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

using Four [[gnu::vector_size(32)]] = double;

/// Horner's rule for four polynomials at once, and for their first derivatives up to Count - 1.
template <std::size_t Count>
[[gnu::always_inline]] inline void horner(
    const std::array<std::array<double, 4>, FlowProfile::terms>& terms, double x, double scale,
    std::array<std::array<double, 4>, Count>& derivatives) {
  std::array<Four, Count> sums{};
  for (std::size_t i = terms.size(); i-- > 0;) {
    Four term;
    std::memcpy(&term, terms[i].data(), sizeof(Four));
    for (std::size_t d = Count - 1; d > 0; --d) sums[d] = sums[d] * x + sums[d - 1];
    sums[0] = sums[0] * x + term;
  }
  double factor = 1;
  for (std::size_t d = 0; d < Count; ++d) {
    const Four derivative = factor * sums[d];
    std::memcpy(derivatives[d].data(), &derivative, sizeof(Four));
    factor *= scale * static_cast<double>(d + 1);
  }
}

FSI_ANALYTIC_VECTORISED
void evaluate_profile(const FlowProfile& profile, double angle, double k,
                      std::array<std::array<double, 4>, 4>& flow,
                      std::array<std::array<double, 4>, 2>& rate) {
  horner(profile.flow, angle, k, flow);
  horner(profile.rate, angle, k, rate);
}

/// The sums across the flow that make the velocity, from the b's or any of their derivatives.
struct Across {
  using B = std::array<double, 4>;

  /// Σ b_j s^2j
  [[nodiscard]] double sum(const B& b) const { return b[0] + square * (b[1] + square * b[2]); }
  /// Its derivative by s, over s
  [[nodiscard]] double slope(const B& b) const { return 2 * b[1] + 4 * square * b[2]; }
  /// Its mean over the cross-section within s, over n
  [[nodiscard]] double mean(const B& b) const {
    return b[0] / n + square * (b[1] / (n + 2) + square * b[2] / (n + 4));
  }

  double square;  ///< s²
  double n;
};

}  // namespace

ManufacturedFluid::ManufacturedFluid(const Bulge& bulge, const Range& reach, double time,
                                     Frame frame)
    : bulge_(bulge),
      reach_(reach),
      envelope_(envelope_at(bulge, time)),
      frame_(frame),
      pieces_(static_cast<std::size_t>(profile_pieces(bulge))) {}

ManufacturedFluid::MeshMotion ManufacturedFluid::mesh_motion(const MeridianPoint& point) const {
  const Bulge& b = bulge_;
  const bool undeformed = frame_ == Frame::reference;
  const std::complex<double> along = undeformed ? invert_stretch(b.k * point.z, envelope_[0].real())
                                                : std::polar(1.0, b.k * point.z);
  const Modes<double> modes = modes_of(envelope_[0], along);
  const double rise =
      b.tube ? modes.bulge() / (1 + std::sqrt(1 + modes.bulge())) : modes.bulge();  // h / Hi - 1
  const double slope = b.k * modes.crest() / (b.tube ? 2 * (1 + rise) : 1);  // Its derivative by z
  const double s = undeformed ? point.s * (1 + rise) : point.s;
  const double shrinking = 1 / (1 + rise);
  const double strain = rise * shrinking;
  return {b.k * point.z + (undeformed ? modes.cos_sin : 0),
          s,
          {modes.cos_sin / b.k, s * strain},
          {modes.cos_cos, 0, s * slope * shrinking * shrinking, strain, b.tube ? strain : 0}};
}

const FlowProfile& ManufacturedFluid::piece(std::size_t index) const {
  if (const FlowProfile* known = pieces_[index].load(std::memory_order_acquire)) return *known;
  const std::scoped_lock lock(making_);
  const double centre =
      2 * std::numbers::pi * static_cast<double>(index) / static_cast<double>(pieces_.size());
  const FlowProfile& made =
      *made_.emplace_back(std::make_unique<FlowProfile>(flow_profile(bulge_, envelope_, centre)));
  pieces_[index].store(&made, std::memory_order_release);
  return made;
}

ManufacturedFluid::Coefficients ManufacturedFluid::coefficients_at(double angle) const {
  constexpr double farthest = 1e12;  // Pieces from the inlet; beyond it a phase has no digits left.
  const auto count = static_cast<std::int64_t>(pieces_.size());
  const double width = 2 * std::numbers::pi / static_cast<double>(count);
  const double place = angle / width;
  if (!(std::abs(place) < farthest)) refuse("a point is too far along the axis");
  const auto nearest = static_cast<std::int64_t>(place + std::copysign(0.5, place));
  const std::int64_t index =
      nearest >= 0 && nearest < count ? nearest : (nearest % count + count) % count;
  Coefficients coefficients;
  evaluate_profile(piece(index), angle - static_cast<double>(nearest) * width, bulge_.k,
                   coefficients.flow, coefficients.rate);
  return coefficients;
}

void ManufacturedFluid::fill_point(FieldSet wanted, const MeridianPoint& point) const {
  if (point.s > reach_.high)
    require_within(reach_, point.s, Region::fluid, bulge_.parameters.geometry);
  const bool undeformed = frame_ == Frame::reference;
  MeshMotion mesh{bulge_.k * point.z, point.s};
  if (undeformed ||
      wanted.meets({Field::displacement, Field::displacement_gradient, Field::piola_stress}))
    mesh = mesh_motion(point);
  MeridianTensor<double> h;
  if (undeformed && wanted.meets({Field::displacement_gradient, Field::velocity_gradient,
                                  Field::pressure_gradient}))
    h = undeformed_gradient(mesh.gradient);
  if (wanted.has(Field::displacement)) point.set(Field::displacement, mesh.displacement);
  if (wanted.has(Field::displacement_gradient))
    point.set(Field::displacement_gradient, undeformed ? h : mesh.gradient);
  if (wanted.is_within({Field::displacement, Field::displacement_gradient})) return;

  const auto [b, rate] = coefficients_at(mesh.angle);
  const double s = mesh.s;
  const Across across{s * s, bulge_.tube ? 2.0 : 1.0};
  const double spreading = -across.mean(b[1]);  // v_s / s
  const double hoop = bulge_.tube ? spreading : 0;
  const MeridianVector<double> v{across.sum(b[0]), s * spreading};
  const MeridianTensor<double> gradient{across.sum(b[1]), s * across.slope(b[0]),
                                        -s * across.mean(b[2]), -across.sum(b[1]) - hoop, hoop};
  const double p = b[0][3] + across.square * rate[0][3];
  const MeridianVector<double> p_gradient{b[1][3] + across.square * rate[1][3], 2 * s * rate[0][3]};
  if (wanted.has(Field::velocity)) point.set(Field::velocity, v);
  if (wanted.has(Field::pressure)) point.set(Field::pressure, p);
  if (wanted.has(Field::velocity_gradient))
    point.set(Field::velocity_gradient, gradient * plus_identity(h, 1.0));
  if (wanted.has(Field::pressure_gradient))
    point.set(Field::pressure_gradient, transposed(plus_identity(h, 1.0)) * p_gradient);

  const double mu = bulge_.parameters.fluid.viscosity;
  if (wanted.meets({Field::stress, Field::piola_stress})) {
    const MeridianTensor<double> stress =
        plus_identity(scaled(mu, gradient + transposed(gradient)), -p);
    const MeridianTensor<double> inverse =
        plus_identity(scaled(-1.0, mesh.gradient), 1.0);  // Of F; it is triangular.
    point.set(Field::stress, stress);
    point.set(Field::piola_stress,
              scaled(1 / (inverse.zz * inverse.ss * inverse.hoop), stress * transposed(inverse)));
  }
  if (!wanted.meets({Field::acceleration, Field::body_force})) return;

  const MeridianVector<double> advection = gradient * v;
  const MeridianVector<double> acceleration{across.sum(rate[0]) + advection.z,
                                            -s * across.mean(rate[1]) + advection.s};
  const MeridianVector<double> laplacian{
      across.sum(b[2]) + 2 * across.n * b[0][1] + 4 * (across.n + 2) * across.square * b[0][2],
      -s * (across.mean(b[3]) + across.slope(b[1]))};
  const double rho = inertia(bulge_.parameters, Region::fluid);
  if (wanted.has(Field::acceleration)) point.set(Field::acceleration, acceleration);
  point.set(Field::body_force,
            MeridianVector<double>{rho * acceleration.z + p_gradient.z - mu * laplacian.z,
                                   rho * acceleration.s + p_gradient.s - mu * laplacian.s});
}

void ManufacturedFluid::fill(FieldSet wanted, PointBlock& block) const {
  for (std::size_t i = 0; i < block.count; ++i)
    fill_point(wanted, MeridianPoint(bulge_.placement, block, i));
}

}  // namespace fsi_analytic
