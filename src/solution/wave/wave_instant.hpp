#pragma once

#include "solution/meridian.hpp"
#include "solution/wave/wave_family.hpp"

namespace fsi_analytic {

class WaveInstant final : public Instant {
 public:
  WaveInstant(const WaveFamily& family, Region region, double time);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  using Complex = std::complex<double>;
  struct Amplitudes;

  void set_gradients(FieldSet wanted, const MeridianPoint& point, const Amplitudes& here) const;
  /// The fluid's is the interface's at the same z, with its radial part times s / Hi.
  void set_fluid_displacement(FieldSet wanted, const MeridianPoint& point, Complex factor) const;

  const WaveFamily& family_;
  Region region_;
  Complex forcing_;
  Complex by_t_;                      ///< i w
  Complex by_z_;                      ///< -i k
  std::array<Complex, 2> interface_;  ///< U and W there
};

}  // namespace fsi_analytic
