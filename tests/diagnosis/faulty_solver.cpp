#include "faulty_solver.hpp"

#include <numbers>
#include <utility>

#include "dense_inverse.hpp"
#include "mesh/element/quadrature.hpp"
#include "solution/meridian.hpp"

namespace fsi_analytic {
namespace faulty_solver {
namespace {

// The index z is along the axis, which is x, and s is across it, which is y.
using Vector = MeridianVector<double>;
using Matrix = MeridianTensor<double>;
using Coefficients = std::vector<double>;

constexpr int fourier_modes = 9;  // The constant, and four sines and cosines
// The unknowns are numbered by their profile across the channel, and then by their mode. The
// fluid's velocity has the first profiles, and these are the first of each further field.
constexpr int fluid_pressure_profile = 8;
constexpr int wall_velocity_profile = 11;
constexpr int wall_pressure_profile = 17;
constexpr int profile_count = 20;
constexpr int points_along = 16;
constexpr int points_across = 7;
constexpr int steps = 25;
constexpr int steps_kept = 8;
constexpr Matrix identity{1, 0, 0, 1};

Vector planar(const Vec3& v) { return {v[0], v[1]}; }
Matrix planar(const Tensor& t) { return {t[0], t[1], t[3], t[4]}; }
double determinant(const Matrix& a) { return a.zz * a.ss - a.zs * a.sz; }
Matrix cofactor(const Matrix& a) { return {a.ss, -a.sz, -a.zs, a.zz}; }
Matrix inverse(const Matrix& a) { return scaled(1 / determinant(a), transposed(cofactor(a))); }

/// A vector field, its gradient by undeformed coordinates, and a pressure.
struct Fields {
  Vector vector;
  Matrix gradient;
  double p = 0;
};

enum Component { axial, transverse, pressure };

struct BasisFunction {
  int unknown;
  Component component;
  double value;
  Vector gradient;
};

/// The integrand of the weak form is force·phi + piola : grad phi + constraint psi.
struct Integrand {
  Vector force;
  Matrix piola;
  double constraint = 0;
};

enum class Location { fluid, wall, interface, outside };

struct Point {
  [[nodiscard]] Region region() const {
    return where == Location::fluid || where == Location::interface ? Region::fluid : Region::solid;
  }

  [[nodiscard]] Fields correction(const Coefficients& coefficients) const {
    std::array<double, 3> values{};
    std::array<Vector, 3> rows{};
    for (const BasisFunction& f : basis) {
      values[f.component] += coefficients[f.unknown] * f.value;
      rows[f.component] = rows[f.component] + coefficients[f.unknown] * f.gradient;
    }
    return {{values[0], values[1]}, {rows[0].z, rows[0].s, rows[1].z, rows[1].s}, values[2]};
  }

  Location where;
  Vec3 position;
  double weight;
  std::vector<BasisFunction> basis;

  // These are the data of the present step.
  Fields exact;         ///< The exact velocity and pressure
  Fields displacement;  ///< The displacement, if the velocity had no correction in this step
  Vector force;         ///< The body force, or the traction on the outside

  // These are the two steps before, the later one first.
  std::array<Vector, 2> velocities;
  std::array<Vector, 2> displacements;
  Matrix earlier_piola;
};

/// The state at a point. `rate` is dv/dt there, and `w` is the point's own velocity.
struct State {
  Vector u, v, w, rate;
  Matrix f, grad_v;
  double p;
};

class Solver {
 public:
  Solver(const Solution& exact, const SolverHabits& habits)
      : exact_(exact),
        parameters_(exact.parameters()),
        habits_(habits),
        dt_(parameters_.manufactured->period / (2 * steps)),
        memory_(habits.uses_backward_euler ? 0 : 1.0 / 3),
        span_((1 - memory_) * dt_) {
    const Geometry& geometry = parameters_.geometry;
    const Rule rule = gauss_rule(Shape::line, points_across);
    const double dz = geometry.length / points_along;
    for (int i = 0; i < points_along; ++i) {
      const auto add_layer = [&](Location where, double low, double high) {
        for (std::size_t q = 0; q < rule.points.size(); ++q)
          points_.push_back(point_at(where, {i * dz, std::lerp(low, high, rule.points[q][0])},
                                     dz * (high - low) * rule.weights[q]));
      };
      add_layer(Location::fluid, 0, geometry.inner);
      add_layer(Location::wall, geometry.inner, geometry.outer);
      points_.push_back(point_at(Location::interface, {i * dz, geometry.inner}, dz));
      points_.push_back(point_at(Location::outside, {i * dz, geometry.outer}, dz));
    }
    velocity_.resize(fourier_modes * (is_incompressible() ? profile_count : wall_pressure_profile));
    earlier_velocity_ = displacement_ = earlier_displacement_ = velocity_;
  }

  void advance() {
    time_ += dt_;
    for (std::size_t i = 0; i < velocity_.size(); ++i) {
      earlier_displacement_[i] =
          std::exchange(displacement_[i], past(displacement_[i], earlier_displacement_[i]));
      earlier_velocity_[i] = std::exchange(velocity_[i], 2 * velocity_[i] - earlier_velocity_[i]);
    }
    for (Point& point : points_) set_data(point);
    newton();
    for (Point& point : points_) {
      const State x = state(point);
      point.velocities = {x.v, point.velocities[0]};
      point.displacements = {x.u, point.displacements[0]};
      if (point.where == Location::interface)
        point.earlier_piola = fluid(x, {}).piola - uniform_load(x);
    }
    for (std::size_t i = 0; i < velocity_.size(); ++i) displacement_[i] += span_ * velocity_[i];
  }

  [[nodiscard]] SolvedInstant sample(const std::vector<Vec3>& nodes) const {
    SolvedInstant instant{time_, {}};
    for (const Location where : {Location::fluid, Location::wall}) {
      std::vector<double> v, u, p;
      for (Vec3 node : nodes) {
        // The nodes of the other region need values too, which are not used.
        const double inner = parameters_.geometry.inner;
        node[1] = where == Location::fluid ? std::min(node[1], inner) : std::max(node[1], inner);
        const Point point = point_at(where, node, 0);
        const RegionSolution exact = exact_in(point);
        const Fields correction = point.correction(velocity_);
        const Vector velocity = planar(exact.velocity(node, time_)) + correction.vector;
        const Vector moved =
            planar(exact.displacement(node, time_)) + point.correction(displacement_).vector;
        v.insert(v.end(), {velocity.z, velocity.s, 0});
        u.insert(u.end(), {moved.z, moved.s, 0});
        p.push_back(exact.pressure(node, time_) + correction.p);
      }
      using enum Quantity;
      const bool in_fluid = where == Location::fluid;
      instant.fields.push_back({in_fluid ? fluid_velocity : solid_velocity, false, v});
      instant.fields.push_back({in_fluid ? mesh_displacement : solid_displacement, false, u});
      if (in_fluid || is_incompressible())
        instant.fields.push_back({in_fluid ? fluid_pressure : solid_pressure, false, p});
    }
    return instant;
  }

 private:
  [[nodiscard]] Integrand fluid(const State& x, const Vector& body_force) const {
    const SolverHabits& h = habits_;
    const double j = determinant(x.f);
    const Matrix deformed_gradient = x.grad_v * inverse(x.f);
    const Matrix l = h.takes_undeformed_gradient ? x.grad_v : deformed_gradient;

    const Vector advection =
        (h.transposes_advection ? transposed(l) : l) * x.v -
        h.mesh_velocity *
            ((h.transposes_advection || h.transposes_mesh_velocity_term ? transposed(l) : l) * x.w);
    const Vector acceleration =
        h.fluid_rate * Vector{x.rate.z, h.fluid_transverse_inertia * x.rate.s} +
        h.advection * advection;
    const Vector force =
        h.fluid_density * parameters_.fluid.density * acceleration + h.drag * x.v -
        h.fluid_force / (h.takes_fluid_force_per_undeformed_volume ? j : 1) * body_force;

    Matrix stress = scaled(h.viscosity * parameters_.fluid.viscosity,
                           h.omits_transposed_gradient ? l : l + transposed(l));
    stress.zz = h.normal_viscous_stress * stress.zz - x.p;
    stress.ss = h.normal_viscous_stress * stress.ss - x.p;
    if (!h.omits_area_change) stress = stress * transposed(inverse(x.f));

    const double volume = h.omits_volume_change ? 1 : j;
    return {volume * force, scaled(volume, stress),
            volume * trace(h.takes_undeformed_divergence ? x.grad_v : deformed_gradient)};
  }

  /// Returns the wall's first Piola-Kirchhoff stress.
  [[nodiscard]] Matrix wall_stress(const State& x) const {
    const SolverHabits& h = habits_;
    const double nu = parameters_.solid.poisson_ratio;
    const double mu = h.modulus * parameters_.solid.shear_modulus;
    const Matrix& f = x.f;
    const Matrix inverse_transpose = transposed(inverse(f));
    if (is_incompressible())
      return scaled(determinant(f), scaled(mu, f) - scaled(mu + x.p, inverse_transpose));
    const double lambda = h.lame * 2 * mu * nu / (1 - 2 * nu);
    if (h.takes_logarithmic_law)
      return scaled(mu, f) + scaled(lambda * std::log(determinant(f)) - mu, inverse_transpose);

    Matrix strain = scaled(0.5, transposed(f) * f - identity);
    if (h.takes_left_strain) strain = scaled(0.5, f * transposed(f) - identity);
    if (h.takes_small_strain) strain = scaled(0.5, f + transposed(f)) - identity;
    const Matrix second_piola =
        scaled(2 * mu, strain) + scaled(lambda * trace(strain) + h.stress_at_rest * mu, identity);
    return h.balances_second_piola ? second_piola : f * second_piola;
  }

  [[nodiscard]] Integrand wall(const State& x, const Vector& body_force) const {
    const SolverHabits& h = habits_;
    const double j = determinant(x.f);
    const Vector acceleration{x.rate.z, h.wall_transverse_inertia * x.rate.s};
    return {h.wall_density * parameters_.solid.density * acceleration -
                h.wall_force * (h.takes_wall_force_per_deformed_volume ? j : 1) * body_force,
            wall_stress(x), h.linearises_volume ? trace(x.f - identity) : j - 1};
  }

  /// Returns the stress of the uniform part of the pressure's correction. A periodic channel is
  /// closed, so only the wall can determine that part, and it must not lag.
  [[nodiscard]] Matrix uniform_load(const State& x) const {
    return scaled(-velocity_[fluid_pressure_profile * fourier_modes], cofactor(x.f));
  }

  /// The shared velocity gives the wall the fluid's own traction. This adds the difference between
  /// that and the load which the habits ask for.
  [[nodiscard]] Integrand extra_load(const State& x, const Point& point) const {
    const Matrix own = fluid(x, {}).piola;
    Matrix load =
        scaled(habits_.load, own) + scaled((1 - habits_.pressure_load) * x.p, cofactor(x.f));
    if (habits_.loads_by_undeformed_normal) load = own * inverse(cofactor(x.f));
    if (habits_.loads_by_pressure_alone) load = scaled(-x.p, cofactor(x.f));
    if (habits_.loads_by_step_before) load = point.earlier_piola + uniform_load(x);
    return {(load - own) * Vector{0, 1}};
  }

  [[nodiscard]] Integrand integrand(const Point& point) const {
    switch (point.where) {
      case Location::fluid: return fluid(state(point), point.force);
      case Location::wall: return wall(state(point), point.force);
      case Location::interface: return extra_load(state(point), point);
      case Location::outside: break;
    }
    return {-1 * point.force};
  }

  [[nodiscard]] bool is_incompressible() const { return parameters_.solid.poisson_ratio == 0.5; }
  [[nodiscard]] RegionSolution exact_in(const Point& point) const {
    return exact_.region(point.region(), {.stress_form = StressForm::b_minus_i});
  }

  /// Both schemes have dy/dt = (y - past) / span.
  template <class T>
  [[nodiscard]] T past(const T& last, const T& earlier) const {
    return last + memory_ * (last - earlier);
  }

  /// The profiles across the channel are powers of eta = s / inner in the fluid, of the parity that
  /// symmetry asks for, and powers of the depth xi in the wall. Profiles 0 and 1 span both regions.
  [[nodiscard]] Point point_at(Location where, const Vec3& position, double weight) const {
    Point point{where, position, weight};
    const Geometry& geometry = parameters_.geometry;
    const auto add = [&](int profile, Component component, double value, double slope) {
      for (int mode = 0; mode < fourier_modes; ++mode) {
        const int harmonic = (mode + 1) / 2;
        const double k = 2 * std::numbers::pi * harmonic / geometry.length;
        const double angle = k * position[0] - (mode % 2) * std::numbers::pi / 2;
        point.basis.push_back({profile * fourier_modes + mode,
                               component,
                               value * std::cos(angle),
                               {-k * value * std::sin(angle), slope * std::cos(angle)}});
      }
    };
    if (point.region() == Region::fluid) {
      const double eta = position[1] / geometry.inner;
      const auto slope = [&](int n) { return n * std::pow(eta, std::abs(n - 1)) / geometry.inner; };
      for (int n = 0; n < fluid_pressure_profile; ++n) {
        const auto component = static_cast<Component>(n % 2);
        if (n < 2) add(n, component, std::pow(eta, n), slope(n));
        if (n >= 2)
          add(n, component, std::pow(eta, n) - std::pow(eta, n % 2), slope(n) - slope(n % 2));
      }
      for (int n = 0; n < 3; ++n)
        add(fluid_pressure_profile + n, pressure, std::pow(eta, 2 * n), 0);
      return point;
    }
    const double thickness = geometry.outer - geometry.inner;
    const double xi = (position[1] - geometry.inner) / thickness;
    for (const Component component : {axial, transverse}) {
      add(component, component, 1, 0);
      for (int n = 1; n <= 3; ++n)
        add(wall_velocity_profile + 2 * (n - 1) + component, component, std::pow(xi, n),
            n * std::pow(xi, n - 1) / thickness);
    }
    for (int n = 0; n < 3 && is_incompressible(); ++n)
      add(wall_pressure_profile + n, pressure, std::pow(xi, n), 0);
    return point;
  }

  void set_data(Point& point) const {
    const RegionSolution exact = exact_in(point);
    const Vec3& at = point.position;
    if (point.where == Location::outside) {
      point.force = planar(exact.traction(at, {0, 1, 0}, time_));
      return;
    }
    point.exact = {planar(exact.velocity(at, time_)), planar(exact.velocity_gradient(at, time_)),
                   exact.pressure(at, time_)};
    const Fields correction = point.correction(displacement_);
    point.displacement = {planar(exact.displacement(at, time_)) + correction.vector,
                          planar(exact.displacement_gradient(at, time_)) + correction.gradient};
    // The fluid's force is taken where the extrapolated velocity moves the point.
    const Vector u = habits_.takes_fluid_force_at_rest ? Vector{} : state(point).u;
    point.force = planar(
        point.region() == Region::solid
            ? exact.body_force(at, time_)
            : exact_.fluid({.frame = Frame::current}).body_force(at + Vec3{u.z, u.s, 0}, time_));
  }

  [[nodiscard]] State state(const Point& point) const {
    const Fields correction = point.correction(velocity_);
    const Vector u = point.displacement.vector + span_ * correction.vector;
    const Vector v = point.exact.vector + correction.vector;
    return {.u = u,
            .v = v,
            .w = 1 / span_ * (u - past(point.displacements[0], point.displacements[1])),
            .rate = 1 / span_ * (v - past(point.velocities[0], point.velocities[1])),
            .f = identity + point.displacement.gradient + scaled(span_, correction.gradient),
            .grad_v = point.exact.gradient + correction.gradient,
            .p = point.exact.p + correction.p};
  }

  [[nodiscard]] Coefficients residual() const {
    Coefficients sums(velocity_.size());
    for (const Point& point : points_) {
      const auto [force, piola, constraint] = integrand(point);
      const std::array values{force.z, force.s, constraint};
      const std::array<Vector, 3> rows{{{piola.zz, piola.zs}, {piola.sz, piola.ss}, {}}};
      for (const auto& [unknown, c, value, gradient] : point.basis)
        sums[unknown] +=
            point.weight * (values[c] * value + rows[c].z * gradient.z + rows[c].s * gradient.s);
    }
    return sums;
  }

  /// The Jacobian comes from differences, and is kept for as long as it converges quickly.
  void newton() {
    constexpr double nudge = 1e-6;
    for (int iteration = 1; iteration < 100; ++iteration) {
      const Coefficients now = residual();
      if (inverse_jacobian_.empty() || iteration % 16 == 0) {
        DenseRows jacobian(now.size(), now);
        for (std::size_t j = 0; j < now.size(); ++j) {
          velocity_[j] += nudge;
          const Coefficients nudged = residual();
          velocity_[j] -= nudge;
          for (std::size_t i = 0; i < now.size(); ++i)
            jacobian[i][j] = (nudged[i] - now[i]) / nudge;
        }
        inverse_jacobian_ = dense_inverse(jacobian);
      }
      const Coefficients step = dense_product(inverse_jacobian_, now);
      for (std::size_t i = 0; i < step.size(); ++i) velocity_[i] -= step[i];
      if (std::ranges::all_of(step, [](double x) { return std::abs(x) < 1e-5; })) return;
    }
    throw std::runtime_error("Newton's method did not converge at t = " + std::to_string(time_));
  }

  const Solution& exact_;
  const Parameters& parameters_;
  SolverHabits habits_;
  double dt_;
  double memory_;
  double span_;
  double time_ = 0;
  std::vector<Point> points_;
  // These are the coefficients of the corrections. Those of the velocity include the pressure's.
  Coefficients velocity_, earlier_velocity_, displacement_, earlier_displacement_;
  DenseRows inverse_jacobian_;
};

}  // namespace
}  // namespace faulty_solver

std::vector<SolvedInstant> solve_with_habits(const Solution& exact, const SolverHabits& habits,
                                             const std::vector<Vec3>& nodes) {
  faulty_solver::Solver solver(exact, habits);
  std::vector<SolvedInstant> instants;
  for (int left = faulty_solver::steps; left > 0; --left) {
    solver.advance();
    if (left <= faulty_solver::steps_kept) instants.push_back(solver.sample(nodes));
  }
  return instants;
}

}  // namespace fsi_analytic
