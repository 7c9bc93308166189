// A family of exact solutions: its fields, and all else that the rest of the program may know of
// it.
//
// All families share one geometry. z runs along the axis from the inlet, and s away from the axis.
// Undeformed, the fluid fills s < Hi and the wall Hi < s < Ho.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "solution/instant.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

/// How quickly a region's fields vary in space. Each is one over a length, or zero.
struct Wavenumbers {
  double along = 0;   ///< The axis
  double across = 0;  ///< The highest, over all harmonics
  /// Away from the interface, the variation across dies out as exp(-decay * depth / sqrt 2).
  double decay = 0;
};

/// The deformed cross-section at one z and time.
struct CrossSection {
  double inner;            ///< s of the interface
  double outer;            ///< s of the wall's outside
  double inner_slope = 0;  ///< d(inner)/dz
};

/// Bounds on how far any point ever moves.
struct Excursion {
  double along = 0;
  double across = 0;
};

/// In time, a field is a polynomial of this degree in the sines and cosines of these harmonics.
struct Spectrum {
  std::vector<int> harmonics;
  int degree = 1;
};

/// What the case prescribes on the outer boundaries at one time. It comes from the parameters
/// alone, so that `verify` can hold the fields against it.
struct Drive {
  bool outer_wall_rests = false;
  std::optional<double> pressure_drop;  ///< From the inlet to the outlet, where the pressure is 0
  std::function<double(double z)> outer_pressure;      ///< The outer wall's only load, if it is set
  std::function<double(double z)> outer_displacement;  ///< Its motion away from the axis, likewise
};

/// The largest magnitudes over space and a period.
struct Peaks {
  double velocity;           ///< Of the fluid
  double displacement;       ///< Of the solid
  double shear_strain;       ///< Of the solid
  double wall_shear_stress;  ///< On the interface
  double flow_rate;
  double mean_flow_rate;  ///< Over a period, with its sign
  double strain;          ///< The Frobenius norm of the solid's displacement gradient
};

struct WaveScales {
  double speed;
  double wavelength;
  double damping;     ///< The fields fall as exp(-damping z).
  double added_mass;  ///< That the wall must move, over its own; infinite if it has none
  double nonlinear;   ///< The relative size of the terms that a nonlinear solver adds
};

/// An immutable value that threads can share.
class Family {
 public:
  virtual ~Family() = default;

  /// `time` is finite. The family must outlive the instant.
  [[nodiscard]] virtual std::unique_ptr<const Instant> at(Region region, double time,
                                                          Conventions conventions) const = 0;

  /// The distances from the axis to which a region's formulas can be continued.
  [[nodiscard]] virtual Range reach(Region region) const = 0;

  [[nodiscard]] virtual double period() const = 0;
  /// The lowest and the highest multiple of the base frequency that shape the fields; 0 if steady.
  [[nodiscard]] virtual int lowest_harmonic() const = 0;
  [[nodiscard]] virtual int highest_harmonic() const = 0;
  /// A series without end is cut where the rest is below `tolerance` times the field's peak. There
  /// is none if the family cannot tell where that is.
  [[nodiscard]] virtual std::optional<Spectrum> spectrum(Region region, Field field, Frame frame,
                                                         double tolerance) const = 0;

  [[nodiscard]] virtual Wavenumbers wavenumbers(Region region) const = 0;
  /// `z` is a deformed position.
  [[nodiscard]] virtual CrossSection cross_section(double z, double time) const = 0;
  [[nodiscard]] virtual Excursion excursion() const = 0;

  [[nodiscard]] virtual Drive drive(double time) const = 0;
  [[nodiscard]] virtual Peaks peaks() const = 0;
  /// The one or two values of the period, nearest to the case's, at which the wall would resonate.
  [[nodiscard]] virtual std::vector<double> resonant_periods() const { return {}; }
  /// Of a linearised travelling wave.
  [[nodiscard]] virtual std::optional<WaveScales> wave_scales() const { return std::nullopt; }
  /// Returns the error of a solution that is computed on a grid, as a share of each field's peak.
  [[nodiscard]] virtual std::optional<double> accuracy() const { return std::nullopt; }
  /// Returns how far outside a region its fields go on with all their derivatives.
  [[nodiscard]] virtual double smooth_margin(Region /*region*/) const {
    return std::numeric_limits<double>::infinity();
  }
};

}  // namespace fsi_analytic
