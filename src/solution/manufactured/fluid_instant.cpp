#include "solution/manufactured/fluid_instant.hpp"

#include <numbers>

#include "solution/model.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

/// A profile's four functions, at the points of a Pack.
using Functions = std::array<Pack, 4>;

/// From a Pack of the functions for each point, to one of the points for each function.
Functions by_function(const std::array<Pack, lanes>& by_point, double factor) {
  const Functions f = transposed(by_point);
  return {factor * f[0], factor * f[1], factor * f[2], factor * f[3]};
}

/// Horner's rule for the first `Count` derivatives, from the zeroth. Each point may lie in another
/// piece, so a Pack holds the four functions of one point.
template <std::size_t Count, std::size_t Points>
std::array<Functions, Count> horner_at(FlowProfile::Terms FlowProfile::*table,
                                       const FlowProfile* const* pieces, const double* angles,
                                       double k) {
  std::array<std::array<Pack, lanes>, Count> sums;
#pragma GCC unroll 4
  for (auto& sum : sums) sum = {0, 0, 0, 0};
  const std::array<Pack, lanes> x{angles[0], angles[1], angles[2], angles[3]};
#pragma GCC unroll 16
  for (std::size_t done = 0; done < FlowProfile::terms; ++done) {
#pragma GCC unroll 4
    for (std::size_t point = 0; point < Points; ++point) {
#pragma GCC unroll 3
      for (std::size_t d = Count - 1; d > 0; --d)
        sums[d][point] = sums[d][point] * x[point] + sums[d - 1][point];
      sums[0][point] = sums[0][point] * x[point] +
                       Pack::load((pieces[point]->*table)[FlowProfile::terms - 1 - done].data());
    }
  }
  std::array<Functions, Count> derivatives;
  double factor = 1;
#pragma GCC unroll 4
  for (std::size_t d = 0; d < Count; ++d) {
    derivatives[d] = by_function(sums[d], factor);
    factor *= k * static_cast<double>(d + 1);
  }
  return derivatives;
}

/// Solvers often ask for one point alone.
template <std::size_t Count>
std::array<Functions, Count> horner(FlowProfile::Terms FlowProfile::*table,
                                    std::span<const FlowProfile* const> pieces,
                                    const double* angles, double k) {
  return pieces.size() == 1 ? horner_at<Count, 1>(table, pieces.data(), angles, k)
                            : horner_at<Count, lanes>(table, pieces.data(), angles, k);
}

/// The motion of our mesh.
struct MeshMotion {
  Pack s;  ///< Deformed
  MeridianVector<Pack> displacement;
  MeridianTensor<Pack> gradient;  ///< By deformed coordinates
};

MeshMotion mesh_motion(const Bulge& b, const Modes<Pack>& modes, const Pack& given_s,
                       bool undeformed) {
  const Pack rise =
      b.tube ? modes.bulge() / (1 + sqrt(1 + modes.bulge())) : modes.bulge();  // h / Hi - 1
  const Pack shrinking = 1 / (1 + rise);
  const Pack slope =
      b.k * modes.crest() * (b.tube ? 0.5 * shrinking : 1);  // The rise's derivative by z
  const Pack s = undeformed ? given_s * (1 + rise) : given_s;
  const Pack strain = rise * shrinking;
  return {s,
          {modes.cos_sin / b.k, s * strain},
          {modes.cos_cos, 0, s * slope * shrinking * shrinking, strain, b.tube ? strain : 0}};
}

constexpr FieldSet of_mesh_alone{Field::displacement, Field::displacement_gradient};

bool needs_motion(FieldSet wanted, Frame frame) {
  return frame == Frame::reference || wanted.meets(of_mesh_alone) ||
         wanted.has(Field::piola_stress);
}

/// The sums across the flow that make the velocity, from the b's or any of their derivatives.
struct CrossSums {
  using B = Functions;

  /// Σ b_j s^2j
  [[nodiscard]] Pack sum(const B& b) const { return b[0] + square * (b[1] + square * b[2]); }
  /// Its derivative by s, over s
  [[nodiscard]] Pack slope(const B& b) const { return 2 * b[1] + 4 * square * b[2]; }
  /// Its mean over the cross-section within s, over n
  [[nodiscard]] Pack mean(const B& b) const {
    return (1 / n) * b[0] + square * ((1 / (n + 2)) * b[1] + square * ((1 / (n + 4)) * b[2]));
  }

  Pack square;  ///< s²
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

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedFluid::place(
    const MeridianBlock& __restrict points, bool with_motion, Places& __restrict places) const {
  const std::size_t count = in_whole_packs(points.count);
  const double stretch = envelope_[0].real();
  for (std::size_t i = 0; i < count; ++i) places.angle[i] = bulge_.k * points.z[i];
  if (frame_ == Frame::reference) {
    invert_stretch(places.angle, stretch, count, places.along);
    for (std::size_t i = 0; i < count; ++i) places.angle[i] += stretch * places.along.imag[i];
  } else if (with_motion) {
    for (std::size_t i = 0; i < count; ++i) places.along.set(i, turn_by(places.angle[i]));
  }
}

const FlowProfile& ManufacturedFluid::piece(std::size_t index) const {
  const std::scoped_lock lock(making_);
  if (const FlowProfile* known = pieces_[index].load(std::memory_order_acquire)) return *known;
  const double centre =
      2 * std::numbers::pi * static_cast<double>(index) / static_cast<double>(pieces_.size());
  const FlowProfile& made =
      *made_.emplace_back(std::make_unique<FlowProfile>(flow_profile(bulge_, envelope_, centre)));
  pieces_[index].store(&made, std::memory_order_release);
  return made;
}

void ManufacturedFluid::find_pieces(std::size_t count, Places& places) const {
  constexpr double farthest = 1e12;  // Pieces from the inlet; beyond it a phase has no digits left.
  const auto pieces = static_cast<std::int64_t>(pieces_.size());
  const double width = 2 * std::numbers::pi / static_cast<double>(pieces);
  const double per_angle = 1 / width;
  for (std::size_t i = 0; i < count; ++i) {
    const double position = places.angle[i] * per_angle;
    if (!(std::abs(position) < farthest)) refuse("a point is too far along the axis");
    const auto nearest = static_cast<std::int64_t>(position + std::copysign(0.5, position));
    const std::int64_t index =
        nearest >= 0 && nearest < pieces ? nearest : (nearest % pieces + pieces) % pieces;
    const FlowProfile* const known = pieces_[index].load(std::memory_order_acquire);
    places.pieces[i] = known != nullptr ? known : &piece(index);
    places.angle[i] -= static_cast<double>(nearest) * width;
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void ManufacturedFluid::fill_pack(
    FieldSet wanted, const MeridianBlock& points, const Places& places, std::size_t first) const {
  const auto set = [&](Field field, const auto& value) { points.set_pack(field, first, value); };
  const auto at = [first](const PointBlock::Column& column) { return Pack::load(&column[first]); };
  const bool undeformed = frame_ == Frame::reference;
  MeshMotion mesh{at(points.s)};
  if (needs_motion(wanted, frame_)) {
    const auto [a_cos, a_sin] = std::pair(envelope_[0].real(), envelope_[0].imag());
    const Modes<Pack> modes{a_cos * at(places.along.real), a_cos * at(places.along.imag),
                            a_sin * at(places.along.real), a_sin * at(places.along.imag)};
    mesh = mesh_motion(bulge_, modes, mesh.s, undeformed);
  }
  MeridianTensor<Pack> h;
  if (undeformed && wanted.meets({Field::displacement_gradient, Field::velocity_gradient,
                                  Field::pressure_gradient}))
    h = undeformed_gradient(mesh.gradient);
  if (wanted.has(Field::displacement)) set(Field::displacement, mesh.displacement);
  if (wanted.has(Field::displacement_gradient))
    set(Field::displacement_gradient, undeformed ? h : mesh.gradient);
  if (wanted.is_within(of_mesh_alone)) return;

  const auto pieces = std::span(places.pieces).first(points.count).subspan(first);
  const auto b = horner<3>(&FlowProfile::flow, pieces, &places.angle[first], bulge_.k);
  const auto rate = horner<2>(&FlowProfile::rate, pieces, &places.angle[first], bulge_.k);
  const Pack s = mesh.s;
  const CrossSums across{s * s, bulge_.tube ? 2.0 : 1.0};
  const Pack spreading = -across.mean(b[1]);  // v_s / s
  const Pack hoop = bulge_.tube ? spreading : 0;
  const MeridianVector<Pack> v{across.sum(b[0]), s * spreading};
  const MeridianTensor<Pack> gradient{across.sum(b[1]), s * across.slope(b[0]),
                                      -s * across.mean(b[2]), -across.sum(b[1]) - hoop, hoop};
  const Pack p = b[0][3] + across.square * rate[0][3];
  const MeridianVector<Pack> p_gradient{b[1][3] + across.square * rate[1][3], 2 * s * rate[0][3]};
  if (wanted.has(Field::velocity)) set(Field::velocity, v);
  if (wanted.has(Field::pressure)) set(Field::pressure, p);
  if (wanted.has(Field::velocity_gradient))
    set(Field::velocity_gradient, gradient * plus_identity(h, 1.0));
  if (wanted.has(Field::pressure_gradient))
    set(Field::pressure_gradient, transposed(plus_identity(h, 1.0)) * p_gradient);

  const double mu = bulge_.parameters.fluid.viscosity;
  if (wanted.meets({Field::stress, Field::piola_stress})) {
    const MeridianTensor<Pack> stress =
        plus_identity(scaled(mu, gradient + transposed(gradient)), -p);
    const MeridianTensor<Pack> inverse =
        plus_identity(scaled(-1.0, mesh.gradient), 1.0);  // Of F; it is triangular.
    set(Field::stress, stress);
    set(Field::piola_stress,
        scaled(1 / (inverse.zz * inverse.ss * inverse.hoop), stress * transposed(inverse)));
  }
  if (!wanted.meets({Field::acceleration, Field::body_force})) return;

  const MeridianVector<Pack> advection = gradient * v;
  const MeridianVector<Pack> acceleration{across.sum(rate[0]) + advection.z,
                                          -s * across.mean(rate[1]) + advection.s};
  const Functions third = horner<4>(&FlowProfile::flow, pieces, &places.angle[first], bulge_.k)[3];
  const MeridianVector<Pack> laplacian{
      across.sum(b[2]) + 2 * across.n * b[0][1] + 4 * (across.n + 2) * across.square * b[0][2],
      -s * (across.mean(third) + across.slope(b[1]))};
  const double rho = inertia(bulge_.parameters, Region::fluid);
  if (wanted.has(Field::acceleration)) set(Field::acceleration, acceleration);
  set(Field::body_force,
      MeridianVector<Pack>{rho * acceleration.z + p_gradient.z - mu * laplacian.z,
                           rho * acceleration.s + p_gradient.s - mu * laplacian.s});
}

void ManufacturedFluid::fill(FieldSet wanted, PointBlock& block) const {
  const MeridianBlock points(bulge_.placement, block);
  for (const double distance : std::span(points.s).first(points.count)) {
    if (distance > reach_.high)
      require_within(reach_, distance, Region::fluid, bulge_.parameters.geometry);
  }
  Places places;
  place(points, needs_motion(wanted, frame_), places);
  if (!wanted.is_within(of_mesh_alone)) find_pieces(in_whole_packs(points.count), places);
  for (std::size_t first = 0; first < points.count; first += lanes)
    fill_pack(wanted, points, places, first);
}

}  // namespace fsi_analytic
