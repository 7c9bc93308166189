// The points of a block in the meridian plane, by column, so that loops over them vectorise.
#pragma once

#include <cmath>

#include "solution/meridian.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {

class MeridianBlock {
 public:
  /// Refuses a point that is not finite. The columns are filled up to a whole group of Profile, and
  /// so to a whole Pack.
  MeridianBlock(const Placement& placement, PointBlock& block);

  /// Whether every `s` is.
  [[nodiscard]] bool is_within(Range reach) const;

  /// From `value_at(i)`, which is a number, a MeridianVector or a MeridianTensor.
  template <class ValueAt>
  [[gnu::always_inline]] void set(Field field, ValueAt value_at) const {
    PointBlock::Column* const __restrict out = block_[field];
    const Vec3 axis = placement_.axis;
    const double hoop_counts = placement_.tube ? 1 : 0;
    const std::size_t points = count;
    FSI_ANALYTIC_INDEPENDENT
    for (std::size_t i = 0; i < points; ++i)
      set_cartesian(
          out, i, value_at(i),
          MeridianFrame<double>{{radial_[0][i], radial_[1][i], radial_[2][i]}, axis, hoop_counts});
  }

  /// The same for the points of one Pack.
  template <class Value>
  void set_pack(Field field, std::size_t first, const Value& value) const {
    const auto radial = [&](std::size_t k) { return Pack::load(&radial_[k][first]); };
    set_cartesian(
        block_[field], first, value,
        MeridianFrame<Pack>{
            {radial(0), radial(1), radial(2)}, placement_.axis, placement_.tube ? 1.0 : 0.0});
  }

  alignas(64) PointBlock::Column z;
  PointBlock::Column s;
  std::size_t count;

 private:
  /// Whether all points are finite.
  bool locate();

  const Placement& placement_;
  PointBlock& block_;
  alignas(32) std::array<PointBlock::Column, 3> radial_;
};

}  // namespace fsi_analytic
