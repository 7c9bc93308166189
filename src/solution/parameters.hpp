// Which parameters are possible, and the numbers that follow from them directly.
#pragma once

#include <string>
#include <vector>

#include "solution/laws.hpp"

namespace fsi_analytic {

constexpr std::size_t max_harmonics = 1000;
constexpr int max_harmonic_number = 10000;

/// Refuses impossible parameters, naming them by their keys in the case file.
void validate(const Parameters& parameters);

/// Validates, and sets the moduli that a law given as a formula has at rest.
Parameters settled(Parameters parameters);

/// The density that enters the equations: zero in a quasi-static region.
double inertia(const Parameters& parameters, Region region);

/// The viscosity or the shear modulus.
double modulus(const Parameters& parameters, Region region);

double period_of(const Parameters& parameters);

/// These two are for the peristaltic family.
inline double wavelength_of(const Parameters& parameters) {
  return parameters.peristaltic->wavelength.value_or(parameters.geometry.length);
}
inline double wave_speed(const Parameters& parameters) {
  return wavelength_of(parameters) / parameters.peristaltic->period;
}

inline bool has_body_force(const Parameters& parameters) {
  return parameters.manufactured || parameters.pressure_gradient.as_body_force;
}

/// That of shear at the angular frequency w: sqrt(w rho / mu) in the fluid, and w sqrt(rho / mu) in
/// the solid.
double shear_wavenumber(const Parameters& parameters, Region region, double omega);

/// Whether deformed positions differ from undeformed ones. The linear problem has one frame.
inline bool is_geometrically_nonlinear(const Parameters& parameters) {
  return traits(parameters.solid.law).is_geometrically_nonlinear;
}

inline bool is_finite_strain(const Parameters& parameters, Region region) {
  return region == Region::solid && is_geometrically_nonlinear(parameters);
}

/// The words for Law, Volumetric, Frame, StressForm and Field, in the order of the enumerators.
const std::vector<std::string>& law_names();
const std::vector<std::string>& volumetric_names();
const std::vector<std::string>& frame_names();
const std::vector<std::string>& stress_form_names();
const std::vector<std::string>& field_names();

/// Such as "tube, transient fluid, quasi-static neo-Hookean solid".
std::string summarise(const Parameters& parameters);

}  // namespace fsi_analytic
