// A wave on the outer wall pumps the fluid. The fully nonlinear problem is solved spectrally, so
// the family needs no body force and takes any smooth law. docs/peristaltic.md defines it.
#pragma once

#include "solution/family.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

class PeristalticTables;

class PeristalticFamily final : public Family {
 public:
  PeristalticFamily(const Parameters& parameters, Warnings& warnings);

  [[nodiscard]] std::unique_ptr<const Instant> at(Region region, double time,
                                                  Conventions conventions) const override;
  [[nodiscard]] Range reach(Region region) const override;
  [[nodiscard]] double period() const override { return wave_.period; }
  [[nodiscard]] int lowest_harmonic() const override { return 1; }
  /// That of the terms of second order in the amplitude.
  [[nodiscard]] int highest_harmonic() const override { return 2; }
  [[nodiscard]] std::optional<Spectrum> spectrum(Region region, Field field, Frame frame,
                                                 double tolerance) const override;
  [[nodiscard]] Wavenumbers wavenumbers(Region region) const override;
  [[nodiscard]] CrossSection cross_section(double z, double time) const override;
  [[nodiscard]] Excursion excursion() const override { return excursion_; }
  [[nodiscard]] Drive drive(double time) const override;
  [[nodiscard]] Peaks peaks() const override;
  [[nodiscard]] std::optional<double> accuracy() const override;
  [[nodiscard]] double smooth_margin(Region region) const override;

 private:
  /// Returns k z - omega t.
  [[nodiscard]] double phase_at(double z, double time) const;

  Parameters parameters_;
  Peristaltic wave_;
  std::shared_ptr<const PeristalticTables> tables_;
  Excursion excursion_;
};

}  // namespace fsi_analytic
