// The shear family's fields at one time.
//
// a and r are the axial and radial unit vectors, Z the axial reference coordinate, G the pressure
// drop per length, and a prime is d/ds. Motion is axial: velocity v a and displacement u a.
//
//   fluid        p = (L - Z) G               sigma = mu v' (a r + r a) - p I
//   linear       p = (L - Z) G               sigma = mu u' (a r + r a) - p I
//   neo-Hookean  q = (L - Z + u(Hi) - u) G   sigma = mu u' (a r + r a) + mu u'² a a - q I
//                p = q - mu/d u'²            P = mu u' (a r + r a) - q (I - u' r a)
//
// Where G is a body force, q = 0, and the compressible laws have the neo-Hookean stress.
#pragma once

#include <complex>
#include <vector>

#include "solution/shear/shear_family.hpp"

namespace fsi_analytic {

class ShearInstant final : public Instant {
 public:
  ShearInstant(const ShearFamily& family, Region region, double time, Conventions conventions);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  using Column = PointBlock::Column;

  /// What multiplies a mode's profile to give each quantity.
  struct Term {
    const Profile* profile;
    std::complex<double> displacement;
    std::complex<double> velocity;
    std::complex<double> acceleration;
  };

  /// The scalars from which all fields follow, at a block's points.
  struct alignas(64) Scalars {
    std::array<Column, 3> radial;  ///< r, or zero on the axis
    Column distance;               ///< s
    Column distance_rest;          ///< What s lacks through rounding
    Column axial;                  ///< In the frame of the block's points
    Column velocity;
    Column velocity_slope;
    Column displacement;
    Column displacement_slope;
    Column acceleration;
    Column reaction;    ///< q, which is the pressure itself in the fluid and in a linear solid
    std::size_t count;  ///< The block's, filled up to whole groups of the profiles
  };

  /// Returns false if a point is out of reach.
  bool locate(PointBlock& block, Scalars& scalars) const;
  void sum_modes(Scalars& scalars, std::span<const Term> terms) const;
  void fill_motion(FieldSet wanted, const Scalars& scalars, PointBlock& block) const;
  void fill_pressure(const Scalars& scalars, PointBlock& block) const;
  void fill_stress(Field field, const Scalars& scalars, PointBlock& block) const;

  const ShearFamily* family_;
  Region region_;
  Conventions conventions_;
  bool finite_strain_;  ///< True in a neo-Hookean solid
  std::vector<Term> terms_;
  double drop_ = 0;                    ///< G
  double force_ = 0;                   ///< G, if it acts as a body force
  double interface_displacement_ = 0;  ///< u(Hi)
};

}  // namespace fsi_analytic
