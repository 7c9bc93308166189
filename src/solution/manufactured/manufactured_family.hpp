// A bulge travels along the interface while the wall stretches, shears and swells. Velocity and
// traction are continuous there and the fluid keeps its volume, so the only source is a body force.
// bulge.hpp defines the wall's motion, and flow_profile.hpp the flow that it causes.
#pragma once

#include "solution/family.hpp"
#include "solution/manufactured/bulge.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

class ManufacturedFamily final : public Family {
 public:
  ManufacturedFamily(const Parameters& parameters, Warnings& warnings);

  [[nodiscard]] std::unique_ptr<const Instant> at(Region region, double time,
                                                  Conventions conventions) const override;
  [[nodiscard]] Range reach(Region region) const override;
  [[nodiscard]] double period() const override { return period_of(bulge_.parameters); }
  [[nodiscard]] int lowest_harmonic() const override { return 1; }
  /// That of the terms of first order in the amplitude.
  [[nodiscard]] int highest_harmonic() const override { return 3; }
  [[nodiscard]] std::optional<Spectrum> spectrum(Region /*region*/, Field /*field*/,
                                                 Frame /*frame*/,
                                                 double /*tolerance*/) const override {
    return std::nullopt;
  }
  [[nodiscard]] Wavenumbers wavenumbers(Region region) const override;
  [[nodiscard]] CrossSection cross_section(double z, double time) const override;
  [[nodiscard]] Excursion excursion() const override;
  [[nodiscard]] Drive drive(double /*time*/) const override { return {}; }
  [[nodiscard]] Peaks peaks() const override;

 private:
  Bulge bulge_;
  double amplitude_;
};

}  // namespace fsi_analytic
