// The manufactured wall at one time. With u the displacement as a function of deformed coordinates,
// K = grad u and F = (I - K)⁻¹:
//
//   v = F du/dt        Dv/Dt = F (d²u/dt² + 2 grad(du/dt) v + grad grad u : v v)
//
// The body force per undeformed volume is rho Dv/Dt - J div sigma. The incompressible law has the
// pressure q = -mu c cos xi.
#pragma once

#include "solution/manufactured/bulge.hpp"
#include "solution/manufactured/second_order.hpp"

namespace fsi_analytic {

class ManufacturedWall final : public Instant {
 public:
  /// `reach` is in S.
  ManufacturedWall(const Bulge& bulge, const Range& reach, double time, Conventions conventions);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  /// All derivatives are by deformed coordinates.
  struct Motion {
    Modes<SecondOrder> modes;
    SecondOrder depth;  ///< xi
    SecondOrder u_z;
    SecondOrder u_s;
  };

  /// Of a block's points, by column.
  struct Places {
    PointBlock::Column s;           ///< Deformed
    PointBlock::Column undeformed;  ///< S
    ComplexColumn along;            ///< exp(i k z)
    ComplexColumn shear;            ///< exp(2 i xi)
  };

  void place_deformed(const MeridianBlock& points, Places& places) const;
  void place_undeformed(const MeridianBlock& points, Places& places) const;

  /// These two are for the Pack from this point on.
  [[nodiscard]] Motion motion_at(const Places& places, std::size_t first) const;
  void fill_pack(FieldSet wanted, const MeridianBlock& points, const Places& places,
                 std::size_t first) const;

  const Bulge& bulge_;
  Range reach_;
  Envelope envelope_;
  Conventions conventions_;
};

}  // namespace fsi_analytic
