// One region's fields at one time, evaluated on blocks of points.
//
// a and r are the axial and radial unit vectors, Z the axial reference coordinate, G the pressure
// drop per length, and a prime is d/ds. Motion is axial: velocity v a and displacement u a.
//
//     fluid         p = (L - Z) G                 sigma = mu v' (a r + r a) - p I
//     linear        p = (L - Z) G                 sigma = mu u' (a r + r a) - p I
//     neo-Hookean   q = (L - Z + u(Hi) - u) G     p = q - mu/d u'²
//                   F = I + u' a r                P = mu u' (a r + r a) - q (I - u' r a),  sigma =
//                   P F^T
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// A block of points, and the scalars from which all fields there follow.
struct Samples {
  static constexpr std::size_t capacity = 128;
  using Column = std::array<double, capacity>;

  void set_points(std::span<const Vec3> points);

  std::size_t count = 0;
  alignas(64) std::array<Column, 3> position;  ///< The input; Instant::complete() fills the rest.
  std::array<Column, 3> radial;                ///< r, or zero on the axis
  Column distance;                             ///< s
  Column axial;                                ///< Along the axis, in the frame of `position`
  Column velocity;
  Column velocity_slope;
  Column displacement;
  Column displacement_slope;
  Column acceleration;
};

/// The pressure, whose gradient is -G a + slope r.
struct PressureSamples {
  Samples::Column value;
  Samples::Column slope;
};

class Instant {
 public:
  Instant(const Model& model, Region region, double time, Conventions conventions = {});

  /// Without the profiles, which cost the most, only fields that do not vary with s are right.
  void complete(Samples& samples, bool with_profiles = true) const;
  void pressure(const Samples& samples, PressureSamples& out) const;

  /// Writes components(field) numbers for each of the completed samples.
  void write(Field field, const Samples& samples, double* out) const;

  /// Both steps, for any number of points.
  void evaluate(Field field, std::span<const Vec3> points, std::span<double> values) const;

  [[nodiscard]] double pressure_drop() const { return drop_; }
  [[nodiscard]] const Vec3& axis() const { return model_->placement.axis; }

 private:
  /// What multiplies a mode's profile to give each quantity.
  struct Term {
    const Profile* profile;
    std::complex<double> displacement;
    std::complex<double> velocity;
    std::complex<double> acceleration;
  };

  /// Returns false, with the fields unset, if a point is out of reach.
  bool locate(Samples& samples, Samples::Column& rest) const;
  void sum_modes(Samples& samples, const Samples::Column& rest, std::span<const Term> terms) const;
  [[nodiscard]] double reaction(const Samples& samples, std::size_t i) const;
  [[nodiscard]] Tensor stress(const Samples& samples, std::size_t i, bool piola) const;

  const Model* model_;
  Region region_;
  Conventions conventions_;
  bool finite_strain_;  ///< True in a neo-Hookean solid
  std::vector<Term> terms_;
  double drop_ = 0;                    ///< G
  double interface_displacement_ = 0;  ///< u(Hi)
};

}  // namespace fsi_analytic
