// The paper's solutions. A pressure drop per length G(t), which is a sum of harmonics, drives both
// regions along the axis, and velocity and displacement depend on s and t alone.
#pragma once

#include "solution/family.hpp"
#include "solution/placement.hpp"
#include "solution/shear/mode.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

struct ShearFamily final : Family {
  /// Refuses a case at resonance, or one whose profiles or fields would be too large.
  ShearFamily(const Parameters& given, Warnings& warnings);

  [[nodiscard]] std::unique_ptr<const Instant> at(Region region, double time,
                                                  Conventions conventions) const override;
  [[nodiscard]] Range reach(Region region) const override { return reaches[slot(region)]; }
  [[nodiscard]] double period() const override { return parameters.pressure_gradient.period; }
  [[nodiscard]] int lowest_harmonic() const override { return static_cast<int>(driven.low); }
  [[nodiscard]] int highest_harmonic() const override { return static_cast<int>(driven.high); }
  [[nodiscard]] std::optional<Spectrum> spectrum(Region region, Field field, Frame frame,
                                                 double tolerance) const override;
  [[nodiscard]] Wavenumbers wavenumbers(Region region) const override;
  [[nodiscard]] CrossSection cross_section(double z, double time) const override;
  [[nodiscard]] Excursion excursion() const override { return {.along = displacement_bound}; }
  [[nodiscard]] Drive drive(double time) const override;
  [[nodiscard]] Peaks peaks() const override;
  [[nodiscard]] std::vector<double> resonant_periods() const override;

  /// A harmonic's term of G, as amplitude * exp(i (w t + phase)).
  [[nodiscard]] std::complex<double> forcing(const Harmonic& harmonic, double time) const;

  Parameters parameters;
  Placement placement;
  Range driven;                   ///< The numbers above zero of the harmonics with an amplitude
  std::vector<Mode> modes;        ///< One for each harmonic with an amplitude
  std::array<Range, 2> reaches;   ///< By region
  double displacement_bound = 0;  ///< About the largest |u|, or more
};

}  // namespace fsi_analytic
