#pragma once

#include "solution/meridian_block.hpp"
#include "solution/wave/wave_family.hpp"

namespace fsi_analytic {

class WaveInstant final : public Instant {
 public:
  WaveInstant(const WaveFamily& family, Region region, double time);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  using Complex = std::complex<double>;
  /// P exp(i (w t - k z)) at each point.
  struct Factors;

  void turn(const MeridianBlock& points, Factors& factors) const;
  void damp(const MeridianBlock& points, Factors& factors) const;
  void set_motion(FieldSet wanted, const MeridianBlock& points, const Factors& factors) const;
  void set_pressure(const MeridianBlock& points, const Factors& factors) const;
  /// The fluid's is the interface's at the same z, with its radial part times s / Hi.
  void set_fluid_displacement(FieldSet wanted, const MeridianBlock& points,
                              const Factors& factors) const;

  const WaveFamily& family_;
  Region region_;
  const RegionProfiles& profiles_;
  Complex forcing_;
  Complex by_t_;                      ///< i w
  Complex by_z_;                      ///< -i k
  std::array<Complex, 2> interface_;  ///< U and W there
};

}  // namespace fsi_analytic
