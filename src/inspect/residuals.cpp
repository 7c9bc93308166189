#include "inspect/residuals.hpp"

#include <fmt/format.h>

#include <limits>
#include <numbers>

#include "inspect/finite_differences.hpp"
#include "solution/parameters.hpp"
#include "solution/placement.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// A point is placed only to its last bit, which in a very thin layer changes the fields. This is
/// the change in a region's fields, as a share of their peak. It is never below their own last bit,
/// nor below the accuracy of a solution that is computed on a grid.
double rounding_of_fields(const Model& model, Region region) {
  const Geometry& geometry = model.parameters.geometry;
  const Placement& placement = model.placement;
  const double depth = region == Region::fluid ? geometry.inner : geometry.outer - geometry.inner;
  const double wavenumber = std::max(1 / depth, model.family->wavenumbers(region).across);
  // Unless the axis is a coordinate axis, the distance along it is rounded into that across it.
  double obliquity = 0;
  for (std::size_t i = 0; i < 3; ++i)
    obliquity +=
        std::abs(placement.axis[i]) * std::hypot(placement.transverse[i], placement.binormal[i]);
  return model.family->accuracy().value_or(0) +
         std::numeric_limits<double>::epsilon() * wavenumber *
             (norm(placement.origin) + geometry.outer + obliquity * geometry.length);
}

/// One equation at all its points and times.
struct Balance {
  std::string equation;
  std::vector<double> imbalances;
  double scale = 0;
  double rounding = 0;  ///< Of the fields' own values, which is the same for any difference step
};

class EquationCheck {
 public:
  using Vector = FiniteDifferences::Vector;
  using Matrix = FiniteDifferences::Matrix;

  EquationCheck(const Model& model, const FieldFunction& fields, double step_factor)
      : parameters_(model.parameters),
        family_(*model.family),
        placement_(model.placement),
        body_(model, fields, step_factor),
        axis_(placement_.axis.data()),
        fluid_rounding_(rounding_of_fields(model, Region::fluid)),
        solid_rounding_(rounding_of_fields(model, Region::solid)) {}

  std::vector<Balance> examine() {
    // Irrational phases, so that no harmonic vanishes at all of them.
    for (int instant = 1; instant <= 4; ++instant) {
      t_ = std::fmod(instant * std::numbers::sqrt2, 1) * family_.period();
      for (const Region region : both_regions) {
        for (const double s : distances(region))
          check_inside(region, moved_with(region, next_point(s)));
      }
      check_interface(next_point(parameters_.geometry.inner));
      check_outer_boundaries();
    }
    return std::move(balances_);
  }

 private:
  /// Spread over the region, and over the fluid's boundary layer.
  [[nodiscard]] std::vector<double> distances(Region region) const {
    const double inner = parameters_.geometry.inner;
    const double layer = std::min(inner, 4 / family_.wavenumbers(Region::fluid).across);
    std::vector<double> all;
    for (const double share : {0.0, 0.13, 0.41, 0.72, 1.0}) {
      if (region == Region::fluid)
        all.insert(all.end(), {share * inner, inner - 0.9 * share * layer});
      if (region == Region::solid)
        all.push_back(std::lerp(inner, parameters_.geometry.outer, share));
    }
    return all;
  }

  /// The fluid is taken at current positions, so its points follow the interface.
  [[nodiscard]] Vector moved_with(Region region, const Vector& x) const {
    if (region == Region::solid || !is_geometrically_nonlinear(parameters_)) return x;
    const Vec3 point{x[0], x[1], x[2]};
    const double stretch =
        family_.cross_section(placement_.axial(point), t_).inner / parameters_.geometry.inner;
    return x + (stretch - 1) * Vector(placement_.offset(point).data());
  }

  /// Each at another angle and axial position.
  Vector next_point(double s) {
    const double angle = 2.4 * ++points_made_;
    const Vec3 direction =
        placement_.tube
            ? std::cos(angle) * placement_.transverse + std::sin(angle) * placement_.binormal
            : std::copysign(1, std::cos(angle)) * placement_.transverse;
    const double z = std::fmod(points_made_ * std::numbers::phi, 1) * parameters_.geometry.length;
    return Vector((placement_.point(0, z) + s * direction).data());
  }

  Balance& balance(const std::string& equation) {
    const auto found = std::ranges::find(balances_, equation, &Balance::equation);
    return found != balances_.end() ? *found : balances_.emplace_back(Balance{equation});
  }

  /// `other_terms` is the size of what has cancelled within either side.
  void equate(const std::string& equation, const Eigen::MatrixXd& left,
              const Eigen::MatrixXd& right, double other_terms = 0) {
    Balance& entry = balance(equation);
    const Eigen::MatrixXd difference = left - right;
    entry.imbalances.insert(entry.imbalances.end(), difference.data(),
                            difference.data() + difference.size());
    entry.scale = std::max({entry.scale, left.norm(), right.norm(), other_terms});
  }

  /// A field's rounding is a share of its peak, and not of its value at each point. That counts on
  /// a boundary where it is far below its peak, as where a very viscous fluid holds the wall still.
  void allow_rounding(const std::string& equation, double rounding) {
    Balance& entry = balance(equation);
    entry.rounding = std::max(entry.rounding, rounding);
  }

  static Eigen::MatrixXd scalar(double value) { return Eigen::MatrixXd::Constant(1, 1, value); }

  void check_inside(Region region, const Vector& x) {
    const auto named = [&](std::string_view equation) {
      return fmt::format("{} {}", name(region), equation);
    };
    const Field motion = FiniteDifferences::motion(region);
    const bool keeps_volume = is_finite_strain(parameters_, region);
    const Vector acceleration = body_.acceleration(region, x, t_);
    const Vector pressure_gradient = body_.pressure_gradient(region, x, t_);
    const Matrix gradient = body_.gradient(region, motion, x, t_);
    const double size = body_.vector(region, motion, x, t_).norm();
    const Vector force = body_.vector(region, Field::body_force, x, t_);
    equate(named("momentum"), inertia(parameters_, region) * acceleration - force,
           body_.stress_divergence(region, x, t_),
           std::max(pressure_gradient.norm(), force.norm()));
    if (region == Region::solid && is_compressible(parameters_.solid)) {
      equate("solid pressure", scalar(body_.pressure(region, x, t_)),
             scalar(body_.wall_pressure(x, t_)), parameters_.solid.shear_modulus * gradient.norm());
    } else {
      equate(named(keeps_volume ? "J = 1" : "mass"), scalar(body_.dilatation(region, x, t_)),
             scalar(0), gradient.norm());
    }
    const Matrix stress = body_.cauchy_stress(region, x, t_);
    equate(named("stress"), body_.tensor(region, Field::stress, x, t_), stress);
    equate(named("Piola stress"), body_.tensor(region, Field::piola_stress, x, t_),
           region == Region::fluid ? body_.mesh_piola_stress(x, t_)
                                   : body_.piola_stress(region, x, t_));
    equate(named("pressure gradient"), body_.vector(region, Field::pressure_gradient, x, t_),
           pressure_gradient, force.norm());
    equate(named("velocity gradient"), body_.tensor(region, Field::velocity_gradient, x, t_),
           body_.gradient(region, Field::velocity, x, t_));
    equate(named("acceleration"), body_.vector(region, Field::acceleration, x, t_), acceleration,
           size * omega_ * (region == Region::solid ? omega_ : 1));
    if (region == Region::solid) {
      equate("solid displacement gradient",
             body_.tensor(region, Field::displacement_gradient, x, t_), gradient);
      equate("solid velocity", body_.vector(region, Field::velocity, x, t_),
             body_.rate(region, motion, x, t_), size * omega_);
    }
    peaks_[slot(region)] = std::max(peaks_[slot(region)], size);
    peak_stresses_[slot(region)] = std::max(peak_stresses_[slot(region)], stress.norm());
  }

  void check_interface(const Vector& reference) {
    const Vector x = body_.current_position(reference, t_);
    const Vector normal =
        Vector(placement_.offset({reference[0], reference[1], reference[2]}).data()).normalized();
    equate("interface velocity", body_.vector(Region::fluid, Field::velocity, x, t_),
           body_.rate(Region::solid, Field::displacement, reference, t_),
           peaks_[slot(Region::fluid)]);
    allow_rounding("interface velocity", solid_rounding_ * peaks_[slot(Region::solid)] * omega_);
    const Matrix f = body_.deformation(Region::solid, reference, t_);
    const Vector fluid = body_.cauchy_stress(Region::fluid, x, t_) * f.determinant() *
                         f.inverse().transpose() * normal;  // By Nanson's formula
    const Vector solid = body_.piola_stress(Region::solid, reference, t_) * normal;
    equate("interface traction", fluid, solid);
    allow_rounding("interface traction", solid_rounding_ * peak_stresses_[slot(Region::solid)]);
    allow_rounding("interface traction", fluid_rounding_ * peak_stresses_[slot(Region::fluid)]);
    if (family_.excursion().across > 0) {
      equate("interface displacement", body_.vector(Region::fluid, Field::displacement, x, t_),
             body_.vector(Region::solid, Field::displacement, reference, t_));
      allow_rounding("interface displacement", solid_rounding_ * peaks_[slot(Region::solid)]);
    }
  }

  void check_outer_boundaries() {
    const Geometry& geometry = parameters_.geometry;
    const Drive drive = family_.drive(t_);
    if (drive.outer_wall_rests) {
      equate("wall at rest",
             body_.vector(Region::solid, Field::displacement, next_point(geometry.outer), t_),
             Vector::Zero(), peaks_[slot(Region::solid)]);
    }
    if (drive.outer_pressure) {
      const Vector outer = next_point(geometry.outer);
      const Vec3 point{outer[0], outer[1], outer[2]};
      const Vector outwards = Vector(placement_.offset(point).data()).normalized();
      const Matrix stress = body_.piola_stress(Region::solid, outer, t_);
      equate("load on the outer wall", Vector(stress * outwards),
             Vector(-drive.outer_pressure(placement_.axial(point)) * outwards), stress.norm());
    }
    if (drive.outer_displacement) {
      const Vector outer = next_point(geometry.outer);
      const Vec3 point{outer[0], outer[1], outer[2]};
      equate("motion of the outer wall",
             body_.vector(Region::solid, Field::displacement, outer, t_),
             drive.outer_displacement(placement_.axial(point)) *
                 Vector(unit(placement_.offset(point)).data()),
             peaks_[slot(Region::solid)]);
    }
    // No flow and no shear across the mid-plane, or across a plane through the tube's axis.
    const Vector normal((placement_.tube ? placement_.binormal : placement_.transverse).data());
    const Vector x(
        placement_.point(placement_.tube ? 0.8 * geometry.inner : 0, 0.4 * geometry.length).data());
    const Vector traction = body_.cauchy_stress(Region::fluid, x, t_) * normal;
    equate("symmetry: no flow",
           scalar(body_.vector(Region::fluid, Field::velocity, x, t_).dot(normal)), scalar(0),
           peaks_[slot(Region::fluid)]);
    equate("symmetry: no shear", traction, traction.dot(normal) * normal);
    allow_rounding("symmetry: no shear", fluid_rounding_ * peak_stresses_[slot(Region::fluid)]);
    if (!drive.pressure_drop) return;
    const Vector outlet(placement_.point(geometry.inner, geometry.length).data());
    const auto pressure_at = [&](const Vector& reference) {
      return body_.pressure(Region::fluid, body_.current_position(reference, t_), t_);
    };
    equate("inlet and outlet pressure",
           Eigen::Vector2d(pressure_at(outlet - geometry.length * axis_), pressure_at(outlet)),
           Eigen::Vector2d(*drive.pressure_drop, 0));
  }

  const Parameters& parameters_;
  const Family& family_;
  Placement placement_;
  FiniteDifferences body_;
  Vector axis_;
  double fluid_rounding_;
  double solid_rounding_;
  double omega_ = 2 * std::numbers::pi / family_.period();
  double t_ = 0;
  int points_made_ = 0;
  std::array<double, 2> peaks_{};  ///< Of each region's motion
  std::array<double, 2> peak_stresses_{};
  std::vector<Balance> balances_;
};

}  // namespace

FieldFunction public_fields(const Solution& solution) {
  return [solution](Region region, Frame frame, Field field, const Vec3& point, double time) {
    Tensor values{};
    solution.region(region, {.frame = frame})
        .evaluate(field, {&point, 1}, time, std::span(values).first(components(field)));
    return values;
  };
}

std::vector<Residual> residuals(const Model& model, const FieldFunction& fields) {
  // A fault in the fields is the same with either step; the error of the differences is not.
  const std::vector<Balance> first = EquationCheck(model, fields, 1).examine();
  const std::vector<Balance> second = EquationCheck(model, fields, 0.75).examine();
  constexpr double least_tolerance = 1e-9;
  const double rounding =
      std::max(rounding_of_fields(model, Region::fluid), rounding_of_fields(model, Region::solid));
  std::vector<Residual> all;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const auto size = static_cast<Eigen::Index>(first[i].imbalances.size());
    const Eigen::Map<const Eigen::VectorXd> a(first[i].imbalances.data(), size);
    const Eigen::Map<const Eigen::VectorXd> b(second[i].imbalances.data(), size);
    const double scale = first[i].scale > 0 ? first[i].scale : 1;
    const double noise = ((a - b).cwiseAbs().maxCoeff() + first[i].rounding) / scale;
    all.push_back({first[i].equation, a.cwiseAbs().maxCoeff<Eigen::PropagateNaN>() / scale,
                   least_tolerance + 10 * (noise + rounding)});
  }
  return all;
}

}  // namespace fsi_analytic
