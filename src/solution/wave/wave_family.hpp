// A wave travels along a linearly elastic wall and the Stokes flow within it, with no source.
// A pressure on the outer wall forces it, or it is the free pulse wave of a tube.
#pragma once

#include "solution/family.hpp"
#include "solution/placement.hpp"
#include "solution/wave/wave_profiles.hpp"

namespace fsi_analytic {

class WaveFamily final : public Family {
 public:
  explicit WaveFamily(const Parameters& given);

  [[nodiscard]] std::unique_ptr<const Instant> at(Region region, double time,
                                                  Conventions conventions) const override;
  [[nodiscard]] Range reach(Region region) const override {
    return profiles.regions[slot(region)].motion.reach;
  }
  [[nodiscard]] double period() const override { return period_of(parameters); }
  [[nodiscard]] int lowest_harmonic() const override { return 1; }
  [[nodiscard]] int highest_harmonic() const override { return 1; }
  [[nodiscard]] std::optional<Spectrum> spectrum(Region /*region*/, Field /*field*/,
                                                 Frame /*frame*/,
                                                 double /*tolerance*/) const override {
    return Spectrum{{1}};
  }
  [[nodiscard]] Wavenumbers wavenumbers(Region region) const override;
  [[nodiscard]] CrossSection cross_section(double /*z*/, double /*time*/) const override {
    return {parameters.geometry.inner, parameters.geometry.outer};
  }
  [[nodiscard]] Excursion excursion() const override { return excursion_; }
  [[nodiscard]] Drive drive(double time) const override;
  [[nodiscard]] Peaks peaks() const override;
  [[nodiscard]] std::optional<WaveScales> wave_scales() const override;

  /// P exp(i w t)
  [[nodiscard]] std::complex<double> forcing(double time) const;

  const Parameters parameters;
  const Placement placement;
  const WaveProfiles profiles;

 private:
  Excursion excursion_;
};

}  // namespace fsi_analytic
