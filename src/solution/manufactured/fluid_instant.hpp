// The manufactured fluid at one time. Its body force per deformed volume is
// rho Dv/Dt + grad p - mu laplace v.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "solution/manufactured/flow_profile.hpp"

namespace fsi_analytic {

class ManufacturedFluid final : public Instant {
 public:
  /// `reach` is in S.
  ManufacturedFluid(const Bulge& bulge, const Range& reach, double time, Frame frame);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  /// Of a block's points, by column.
  struct Places {
    ComplexColumn along;       ///< exp(i k z), if the mesh's motion is needed
    PointBlock::Column angle;  ///< k z, less that of the centre of the point's piece
    std::array<const FlowProfile*, PointBlock::capacity> pieces;
  };

  [[nodiscard]] const FlowProfile& piece(std::size_t index) const;
  void place(const MeridianBlock& points, bool with_motion, Places& places) const;
  void find_pieces(std::size_t count, Places& places) const;
  /// For the Pack from this point on.
  void fill_pack(FieldSet wanted, const MeridianBlock& points, const Places& places,
                 std::size_t first) const;

  const Bulge& bulge_;
  Range reach_;
  Envelope envelope_;
  Frame frame_;

  // A piece is made when a point first falls in it, so that one point at a new time is cheap.
  mutable std::vector<std::atomic<const FlowProfile*>> pieces_;
  mutable std::vector<std::unique_ptr<const FlowProfile>> made_;
  mutable std::mutex making_;
};

}  // namespace fsi_analytic
