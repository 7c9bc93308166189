#include "solution/parameters.hpp"

#include <set>

#include "solution/placement.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

void require_positive(std::string_view key, double value, std::string_view advice = "") {
  if (!(value > 0) || std::isinf(value))
    refuse("{} is {}; it must be positive and finite{}", key, value, advice);
  if (value < 1e-100 || value > 1e100)
    refuse("{} is {}; choose units that put it between 1e-100 and 1e100", key, value);
}

void validate_geometry(const Parameters& parameters) {
  const Geometry& geometry = parameters.geometry;
  require_positive("geometry.length", geometry.length);
  require_positive("geometry.inner", geometry.inner);
  require_positive("geometry.outer", geometry.outer);
  if (geometry.outer <= geometry.inner) {
    refuse(
        "geometry.outer is {}; it must exceed geometry.inner ({}), since both are distances from "
        "the axis",
        geometry.outer, geometry.inner);
  }
  if (parameters.dimension == 3 && geometry.outer > 1000 * geometry.inner) {
    refuse("geometry.outer is {}; the limit for a tube is 1000 times geometry.inner ({})",
           geometry.outer, geometry.inner);
  }
  static_cast<void>(Placement(parameters));
}

void validate_forcing(const PressureGradient& forcing) {
  require_positive("pressure_gradient.period", forcing.period);
  if (forcing.harmonics.empty() || forcing.harmonics.size() > max_harmonics) {
    refuse("pressure_gradient.harmonics has {} entries; give between 1 and {}",
           forcing.harmonics.size(), max_harmonics);
  }
  std::set<int> seen;
  for (const auto& [n, amplitude, phase] : forcing.harmonics) {
    if (n < 0 || n > max_harmonic_number) {
      refuse("pressure_gradient.harmonics has n = {}; it must be between 0 and {}", n,
             max_harmonic_number);
    }
    if (!seen.insert(n).second)
      refuse("pressure_gradient.harmonics has n = {} twice; merge the two entries", n);
    if (!std::isfinite(amplitude) || !std::isfinite(phase)) {
      refuse("pressure_gradient has amplitude {} and phase {}; both must be finite", amplitude,
             phase);
    }
  }
}

}  // namespace

void validate(const Parameters& parameters) {
  if (parameters.dimension != 2 && parameters.dimension != 3) {
    refuse("dimension is {}; use 2 for the channel or 3 for the tube", parameters.dimension);
  }
  validate_geometry(parameters);
  if (parameters.fluid.transient) {
    require_positive("fluid.density", parameters.fluid.density,
                     " (to drop the inertia, set fluid.transient to false)");
  }
  if (parameters.solid.transient) {
    require_positive("solid.density", parameters.solid.density,
                     " (to drop the inertia, set solid.transient to false)");
  }
  require_positive("fluid.viscosity", parameters.fluid.viscosity);
  require_positive("solid.shear_modulus", parameters.solid.shear_modulus);
  validate_forcing(parameters.pressure_gradient);
}

double inertia(const Parameters& parameters, Region region) {
  if (region == Region::fluid) return parameters.fluid.transient ? parameters.fluid.density : 0;
  return parameters.solid.transient ? parameters.solid.density : 0;
}

double modulus(const Parameters& parameters, Region region) {
  return region == Region::fluid ? parameters.fluid.viscosity : parameters.solid.shear_modulus;
}

double shear_wavenumber(const Parameters& parameters, Region region, double omega) {
  const double slowness = std::sqrt(inertia(parameters, region) / modulus(parameters, region));
  return slowness * (region == Region::fluid ? std::sqrt(omega) : omega);
}

const std::vector<std::string>& law_names() {
  static const std::vector<std::string> names{"linear", "neo-hookean"};
  return names;
}

const std::vector<std::string>& frame_names() {
  static const std::vector<std::string> names{"reference", "current"};
  return names;
}

const std::vector<std::string>& stress_form_names() {
  static const std::vector<std::string> names{"deviatoric", "b-minus-i", "b"};
  return names;
}

const std::vector<std::string>& field_names() {
  static const std::vector<std::string> names{
      "velocity",          "displacement",          "pressure",          "acceleration",
      "velocity_gradient", "displacement_gradient", "pressure_gradient", "stress",
      "piola_stress"};
  return names;
}

std::string summarise(const Parameters& parameters) {
  const auto motion = [](bool transient) { return transient ? "transient" : "quasi-static"; };
  return fmt::format("{}, {} fluid, {} {} solid", parameters.dimension == 2 ? "channel" : "tube",
                     motion(parameters.fluid.transient), motion(parameters.solid.transient),
                     parameters.solid.law == Law::linear ? "linear" : "neo-Hookean");
}

}  // namespace fsi_analytic
