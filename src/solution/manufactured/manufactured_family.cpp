#include "solution/manufactured/manufactured_family.hpp"

#include "solution/manufactured/fluid_instant.hpp"
#include "solution/manufactured/wall_instant.hpp"
#include "solution/sampled_peaks.hpp"

namespace fsi_analytic {

ManufacturedFamily::ManufacturedFamily(const Parameters& parameters, Warnings& warnings)
    : bulge_(parameters), amplitude_(parameters.manufactured.value_or(Manufactured{}).amplitude) {
  constexpr double steepest = 50;  // dh/dz; the flow's tables then have thousands of pieces.
  if (const double slope = bulge_.k * bulge_.inner * amplitude_; slope > steepest) {
    refuse(
        "the bulge would have a slope of {:.3g}, above the limit of {}; make geometry.length at "
        "least {:.3g}",
        slope, steepest, 1.01 * parameters.geometry.length * slope / steepest);
  }
  // This is the ratio of elastic to viscous stress at equal strain. The tractions must balance, so
  // the fluid is sheared this many times faster than the wall.
  const double stress_ratio =
      parameters.solid.shear_modulus / (parameters.fluid.viscosity * bulge_.omega);
  constexpr double largest_advised_ratio = 20;  // An order of magnitude above the intended 1
  if (!(stress_ratio < 1e50))                   // Beyond this, products of the fields may overflow.
    refuse("shear_modulus / (viscosity * 2 pi / period) is {:.3g}; bring it near 1", stress_ratio);
  if (stress_ratio > largest_advised_ratio) {
    warnings.push_back(
        fmt::format("shear_modulus / (viscosity * 2 pi / period) is {:.3g}, so the flow is about "
                    "that many times faster than the wall, and hard to solve for; this family is "
                    "for unitless parameters. Set fluid.viscosity near {:.3g}",
                    stress_ratio, stress_ratio * parameters.fluid.viscosity));
  }
}

std::unique_ptr<const Instant> ManufacturedFamily::at(Region region, double time,
                                                      Conventions conventions) const {
  if (region == Region::solid)
    return std::make_unique<ManufacturedWall>(bulge_, reach(region), time, conventions);
  return std::make_unique<ManufacturedFluid>(bulge_, reach(region), time, conventions.frame);
}

Range ManufacturedFamily::reach(Region region) const {
  const double farthest = 3 * bulge_.parameters.geometry.outer;
  if (region == Region::fluid) return {0, farthest};
  // Continued further inwards, the wall's map could cross the axis.
  const double share = 0.8 * (1 - amplitude_) / ((1 + amplitude_) * (1 + amplitude_));
  return {bulge_.distance((1 - share) * bulge_.inner_area), farthest};
}

Wavenumbers ManufacturedFamily::wavenumbers(Region region) const {
  constexpr double overtones = 2.5;  // The fields hold products of the bulge's sines.
  return {.along = overtones * bulge_.k,
          .across = 2 / (region == Region::fluid ? bulge_.inner : bulge_.thickness)};
}

CrossSection ManufacturedFamily::cross_section(double z, double time) const {
  const Modes<double> modes = modes_of(envelope_at(bulge_, time)[0], std::polar(1.0, bulge_.k * z));
  const double within = bulge_.inner_area * (1 + modes.bulge());
  const double h = bulge_.distance(within);
  return {h, bulge_.distance(within + bulge_.wall_area * (1 + modes.thickening(bulge_))),
          bulge_.inner_area * bulge_.k * modes.crest() / (bulge_.tube ? h : 1)};
}

Excursion ManufacturedFamily::excursion() const {
  return {.along = amplitude_ * (1 / bulge_.k + bulge_.thickness),
          .across = amplitude_ * (bulge_.inner + (2 + amplitude_) * bulge_.thickness)};
}

Peaks ManufacturedFamily::peaks() const { return sampled_peaks(*this, bulge_.parameters); }

}  // namespace fsi_analytic
