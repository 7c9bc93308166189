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
  struct Place {
    std::complex<double> along;  ///< exp(i k z)
    double s;
    std::complex<double> shear;  ///< exp(2 i xi)
  };

  /// All derivatives are by deformed coordinates.
  struct Motion {
    Modes<SecondOrder> modes;
    SecondOrder depth;  ///< xi
    SecondOrder u_z;
    SecondOrder u_s;
  };

  /// Of a block's points, by column.
  struct Places {
    PointBlock::Column z;
    PointBlock::Column s;
    std::array<PointBlock::Column, 2> along;
    std::array<PointBlock::Column, 2> shear;
  };

  [[nodiscard]] Place deformed_place(const MeridianPoint& point) const;
  /// From undeformed z and s. It sets the rest, and deforms s.
  void follow(std::size_t count, Places& places) const;
  void require_near(double undeformed) const;
  [[nodiscard]] Motion motion_at(const Place& place) const;
  void fill_point(FieldSet wanted, const MeridianPoint& point, const Place& place) const;

  const Bulge& bulge_;
  Range reach_;
  Envelope envelope_;
  Conventions conventions_;
};

}  // namespace fsi_analytic
