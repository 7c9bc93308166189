// Exact solutions for a fluid in a channel or tube with an elastic wall, in four families.
// docs/solutions.md gives the equations and the conventions.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

struct Geometry {
  double length = 0;
  double inner = 0;                ///< The fluid's half-width or radius.
  double outer = 0;                ///< The distance from the axis to the wall's outside.
  Vec3 origin{};                   ///< The centre of the inlet.
  std::optional<Vec3> axis;        ///< From inlet to outlet; x in 2D and z in 3D by default.
  std::optional<Vec3> transverse;  ///< Across a 2D channel; in the xy-plane by default.
};

struct Expression;

/// A material law that is typed as a formula. docs/peristaltic.md says what it may hold.
class Formula {
 public:
  enum Kind { strain_energy, viscosity };
  using Constants = std::map<std::string, double>;

  /// Throws InputError if the text is no formula of this kind.
  Formula(Kind kind, std::string text, Constants constants = {});

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const Constants& constants() const { return constants_; }
  /// For fsi-analytic's own use: Expression is not part of the public interface.
  [[nodiscard]] const Expression& expression() const { return *expression_; }

 private:
  Kind kind_;
  std::string text_;
  Constants constants_;
  std::shared_ptr<const Expression> expression_;
};

struct Fluid {
  bool transient = true;  ///< False drops the inertia; the density is then unused.
  double density = 0;
  double viscosity = 0;
  /// The viscosity as a function of the shear rate. It sets `viscosity` to its value at rest.
  std::optional<Formula> viscosity_law{};
};

enum class Law {
  linear,       ///< The whole problem is linear, and has one frame.
  neo_hookean,  ///< Incompressible
  neo_hookean_log,
  neo_hookean_split,
  st_venant_kirchhoff,
  small_strain,  ///< A linear wall beside a fluid whose domain moves
  hyperelastic,  ///< Its strain energy is a formula.
};

/// The volumetric energy of Law::neo_hookean_split.
enum class Volumetric { quadratic, simo_taylor, log };

struct Solid {
  Law law = Law::linear;
  bool transient = true;  ///< False drops the inertia; the density is then unused.
  double density = 0;
  double shear_modulus = 0;
  double poisson_ratio = 0.5;
  Volumetric volumetric = Volumetric::quadratic;
  /// These three belong to Law::hyperelastic, which sets the two moduli to their values at rest.
  std::optional<Formula> energy{};
  bool incompressible = false;
  std::optional<double> fibre_angle{};  ///< In degrees from the axis, towards the hoop direction
};

/// One term of the pressure drop per length: amplitude * cos(2 pi n t / period + phase).
struct Harmonic {
  int n = 1;
  double amplitude = 0;
  double phase = 0;
};

struct PressureGradient {
  double period = 0;
  std::vector<Harmonic> harmonics;
  bool as_body_force = false;  ///< It acts as a force per volume, and the pressure is zero.
};

/// A bulge that travels along the interface from rest. It needs a body force.
struct Manufactured {
  double period = 0;
  double amplitude = 0;  ///< The bulge's share of the cross-section, up to 0.5
};

/// A linear wave along the axis, which needs no source.
struct Wave {
  double period = 0;
  double amplitude = 0;  ///< Of the pressure on the outer wall, or else at the centre of the inlet
  double phase = 0;
  std::optional<double> wavelength;  ///< Without one, it is the free pulse wave of a tube.
};

/// A wave on the outer wall, which pumps the fluid. It is fully nonlinear, and needs no source.
struct Peristaltic {
  double period = 0;
  double amplitude = 0;                ///< How far the outer wall moves from rest
  std::optional<double> wavelength{};  ///< By default it is the length.
};

/// Exactly one of the last four is given. The first is the shear family, of the paper.
struct Parameters {
  int dimension = 3;  ///< 2 for the channel, 3 for the tube.
  Geometry geometry;
  Fluid fluid;
  Solid solid;
  PressureGradient pressure_gradient;
  std::optional<Manufactured> manufactured{};
  std::optional<Wave> wave{};
  std::optional<Peristaltic> peristaltic{};
};

/// Whether coordinates are undeformed or deformed positions. The linear law has one frame only.
enum class Frame { reference, current };

/// How a code writes the neo-Hookean law, which decides what it calls the solid's pressure.
enum class StressForm {
  deviatoric,  ///< sigma = mu (B - tr B / d I) - p I, as in the paper
  b_minus_i,   ///< sigma = mu (B - I) - p I
  b,           ///< sigma = mu B - p I
};

struct Conventions {
  Frame frame = Frame::reference;
  StressForm stress_form = StressForm::deviatoric;
};

enum class Field {
  velocity,
  displacement,  ///< In the fluid, that of a mesh that follows the interface.
  pressure,
  acceleration,
  velocity_gradient,
  displacement_gradient,
  pressure_gradient,
  stress,        ///< Cauchy.
  piola_stress,  ///< First Piola-Kirchhoff; equal to `stress` where nothing deforms.
  body_force,    ///< Per deformed volume in the fluid, and per undeformed volume in the solid.
};

/// Numbers per point: 1, 3 or 9.
std::size_t components(Field field);

struct Model;

/// The fields of one region. Points a little outside it continue the formulas smoothly; points far
/// outside it, and arguments that are not finite, throw InputError.
class RegionSolution {
 public:
  /// Fills `values` with components(field) numbers for each point. Much faster than single points.
  void evaluate(Field field, std::span<const Vec3> points, double time,
                std::span<double> values) const;

  /// The first Piola-Kirchhoff stress times each normal, which is used as given.
  void traction(std::span<const Vec3> points, std::span<const Vec3> normals, double time,
                std::span<Vec3> values) const;

  [[nodiscard]] Vec3 velocity(const Vec3& point, double time) const;
  [[nodiscard]] Vec3 displacement(const Vec3& point, double time) const;
  [[nodiscard]] double pressure(const Vec3& point, double time) const;
  [[nodiscard]] Vec3 acceleration(const Vec3& point, double time) const;
  [[nodiscard]] Tensor velocity_gradient(const Vec3& point, double time) const;
  [[nodiscard]] Tensor displacement_gradient(const Vec3& point, double time) const;
  [[nodiscard]] Vec3 pressure_gradient(const Vec3& point, double time) const;
  [[nodiscard]] Tensor stress(const Vec3& point, double time) const;
  [[nodiscard]] Tensor piola_stress(const Vec3& point, double time) const;
  [[nodiscard]] Vec3 body_force(const Vec3& point, double time) const;
  [[nodiscard]] Vec3 traction(const Vec3& point, const Vec3& normal, double time) const;

 private:
  friend class Solution;
  RegionSolution(std::shared_ptr<const Model> model, Region region, Conventions conventions);

  std::shared_ptr<const Model> model_;
  Region region_;
  Conventions conventions_;
};

/// An immutable value: cheap to copy, and safe to share between threads.
class Solution {
 public:
  /// Throws InputError for impossible parameters and at resonance.
  explicit Solution(const Parameters& parameters);

  [[nodiscard]] RegionSolution fluid(Conventions conventions = {}) const;
  [[nodiscard]] RegionSolution solid(Conventions conventions = {}) const;
  [[nodiscard]] RegionSolution region(Region region, Conventions conventions = {}) const;

  [[nodiscard]] const Parameters& parameters() const;

  /// What a user should know of this case, such as that it is close to resonance.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  /// For fsi-analytic's own use: Model is not part of the public interface.
  [[nodiscard]] const Model& model() const { return *model_; }

 private:
  std::shared_ptr<const Model> model_;
};

}  // namespace fsi_analytic
