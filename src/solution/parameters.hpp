// Which parameters are possible, and the numbers that follow from them directly.
#pragma once

#include <numbers>
#include <string>
#include <vector>

#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

constexpr std::size_t max_harmonics = 1000;
constexpr int max_harmonic_number = 10000;

/// Refuses impossible parameters, naming them by their keys in the case file.
void validate(const Parameters& parameters);

/// The density that enters the equations: zero in a quasi-static region.
double inertia(const Parameters& parameters, Region region);

/// The viscosity or the shear modulus.
double modulus(const Parameters& parameters, Region region);

inline double angular_frequency(const Parameters& parameters, int n) {
  return 2 * std::numbers::pi * n / parameters.pressure_gradient.period;
}

/// |kf| = sqrt(w rho / mu) in the fluid and ks = w sqrt(rho / mu) in the solid, for harmonic n.
double wavenumber(const Parameters& parameters, Region region, int n);

/// The lowest and highest harmonic numbers above zero that have an amplitude; 0 in steady flow.
int lowest_harmonic(const Parameters& parameters);
int highest_harmonic(const Parameters& parameters);

/// The words for Law, Frame, StressForm and Field, in the order of the enumerators.
const std::vector<std::string>& law_names();
const std::vector<std::string>& frame_names();
const std::vector<std::string>& stress_form_names();
const std::vector<std::string>& field_names();

/// Such as "tube, transient fluid, quasi-static neo-Hookean solid".
std::string summarise(const Parameters& parameters);

}  // namespace fsi_analytic
