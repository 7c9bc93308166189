#include "solution/parameters.hpp"

#include <numbers>
#include <set>

#include "solution/placement.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"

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

void validate_wall(const Solid& solid) {
  const LawTraits law = traits(solid.law);
  if (law.name.empty() || slot(solid.volumetric) >= volumetric_names().size())
    refuse("solid.law or solid.volumetric is none of the known ones");
  if (solid.volumetric != Volumetric::quadratic && !law.has_volumetric_form)
    refuse("solid.volumetric belongs to neo-hookean-split, but solid.law is {}; remove it",
           law.name);
  if (solid.law == Law::hyperelastic) {
    if (!solid.energy) refuse("solid.law hyperelastic needs a formula as solid.energy");
    return;
  }
  if (solid.energy || solid.incompressible || solid.fibre_angle)
    refuse(
        "solid.energy, incompressible and fibre_angle belong to solid.law hyperelastic, and not to "
        "{}",
        law.name);
  require_positive("solid.shear_modulus", solid.shear_modulus);
  if (!(solid.poisson_ratio >= 0 && solid.poisson_ratio <= 0.5))
    refuse("solid.poisson_ratio is {}; it must be from 0 to 0.5", solid.poisson_ratio);
  if (is_compressible(solid) && !law.can_be_compressible) {
    refuse(
        "solid.law {} is incompressible, but solid.poisson_ratio is {}; set that to 0.5, or take "
        "neo-hookean-log or neo-hookean-split",
        law.name, solid.poisson_ratio);
  }
  if (!is_compressible(solid) && !law.can_be_incompressible)
    refuse("solid.law {} is compressible; give a solid.poisson_ratio below 0.5, such as 0.3",
           law.name);
}

void validate_shear(const Parameters& parameters) {
  validate_forcing(parameters.pressure_gradient);
  const Solid& solid = parameters.solid;
  if (!traits(solid.law).families.shear) {
    refuse(
        "pure shear is no solution for solid.law {}; take neo-hookean-log, or replace "
        "pressure_gradient by manufactured",
        traits(solid.law).name);
  }
  if (is_compressible(solid) && !parameters.pressure_gradient.as_body_force) {
    refuse(
        "a pressure gradient would compress a wall with solid.poisson_ratio {}; set "
        "pressure_gradient.as to body-force, or the ratio to 0.5",
        solid.poisson_ratio);
  }
}

void validate_manufactured(const Parameters& parameters) {
  const auto [period, amplitude] = *parameters.manufactured;
  require_positive("manufactured.period", period);
  if (!(amplitude >= 0 && amplitude <= 0.5))
    refuse("manufactured.amplitude is {}; it must be from 0 to 0.5", amplitude);
  const LawTraits law = traits(parameters.solid.law);
  if (law.families.manufactured) return;
  if (law.is_geometrically_nonlinear) refuse("solid.law {} has no manufactured solution", law.name);
  refuse(
      "solid.law {} has one frame, but the manufactured solution moves the fluid's domain; for a "
      "linear wall take small-strain, with a solid.poisson_ratio below 0.5",
      law.name);
}

void validate_wave(const Parameters& parameters) {
  const Wave& wave = *parameters.wave;
  require_positive("wave.period", wave.period);
  if (!(std::abs(wave.amplitude) <= 1e100) || !std::isfinite(wave.phase))
    refuse("wave has amplitude {} and phase {}; both must be finite, and below 1e100",
           wave.amplitude, wave.phase);
  if (!traits(parameters.solid.law).families.wave)
    refuse(
        "a wave is a solution of the linear problem; set solid.law to linear, or replace wave by "
        "manufactured");
  if (wave.wavelength) return require_positive("wave.wavelength", *wave.wavelength);
  if (parameters.dimension == 2)
    refuse("a channel's flat wall carries no pulse wave; give wave.wavelength, or take a tube");
  if (!parameters.fluid.transient)
    refuse(
        "the pulse wave needs the fluid's inertia; give wave.wavelength, or set fluid.transient to "
        "true");
}

void validate_peristaltic(const Parameters& parameters) {
  require_positive("peristaltic.period", parameters.peristaltic->period);
  require_positive("peristaltic.amplitude", parameters.peristaltic->amplitude);
  require_positive("peristaltic.wavelength", wavelength_of(parameters));
  if (parameters.peristaltic->amplitude >= parameters.geometry.outer)
    refuse(
        "peristaltic.amplitude is {}, which would move the outer wall across the axis; it is a "
        "length, such as a tenth of geometry.inner",
        parameters.peristaltic->amplitude);
  if (!traits(parameters.solid.law).families.peristaltic)
    refuse(
        "solid.law {} has one frame, but the peristaltic solution moves the fluid's domain; for a "
        "linear wall take small-strain, with a solid.poisson_ratio below 0.5",
        traits(parameters.solid.law).name);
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
  if (!parameters.fluid.viscosity_law)
    require_positive("fluid.viscosity", parameters.fluid.viscosity);
  validate_wall(parameters.solid);

  const bool shear =
      parameters.pressure_gradient.period != 0 || !parameters.pressure_gradient.harmonics.empty();
  if (std::ranges::count(
          std::array{shear, parameters.manufactured.has_value(), parameters.wave.has_value(),
                     parameters.peristaltic.has_value()},
          true) > 1)
    refuse(
        "a case has one of pressure_gradient, manufactured, wave and peristaltic; remove the "
        "others, as by --set pressure_gradient=null");
  if (parameters.peristaltic) return validate_peristaltic(parameters);
  if (parameters.solid.energy || parameters.fluid.viscosity_law)
    refuse("only the peristaltic family takes a formula as {}; start from the preset {}",
           parameters.solid.energy ? "solid.energy" : "fluid.viscosity",
           parameters.solid.energy ? "channel-peristaltic-mooney-rivlin"
                                   : "channel-peristaltic-carreau");
  if (parameters.manufactured) return validate_manufactured(parameters);
  if (parameters.wave) return validate_wave(parameters);
  validate_shear(parameters);
}

Parameters settled(Parameters parameters) {
  validate(parameters);
  settle_formula_laws(parameters.fluid, parameters.solid,
                      2 * std::numbers::pi / period_of(parameters));
  return parameters;
}

std::array<double, 2> fibre_direction(const Solid& solid) {
  if (!solid.fibre_angle) return {1, 0};
  const double angle = *solid.fibre_angle * std::numbers::pi / 180;
  return {std::cos(angle), std::sin(angle)};
}

double lame(const Solid& solid) {
  return 2 * solid.shear_modulus * solid.poisson_ratio / (1 - 2 * solid.poisson_ratio);
}

double period_of(const Parameters& parameters) {
  if (parameters.peristaltic) return parameters.peristaltic->period;
  if (parameters.manufactured) return parameters.manufactured->period;
  return parameters.wave ? parameters.wave->period : parameters.pressure_gradient.period;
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
  static const auto names = [] {
    std::vector<std::string> all;
    all.reserve(all_laws.size());
    for (const Law law : all_laws) all.emplace_back(traits(law).name);
    return all;
  }();
  return names;
}

const std::vector<std::string>& volumetric_names() {
  static const std::vector<std::string> names{"quadratic", "simo-taylor", "log"};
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
  static const std::vector<std::string> names{"velocity",          "displacement",
                                              "pressure",          "acceleration",
                                              "velocity_gradient", "displacement_gradient",
                                              "pressure_gradient", "stress",
                                              "piola_stress",      "body_force"};
  return names;
}

std::string summarise(const Parameters& parameters) {
  const auto motion = [](bool transient) { return transient ? "transient" : "quasi-static"; };
  const Solid& solid = parameters.solid;
  std::string text = fmt::format(
      "{}, {} fluid, {} {} solid", parameters.dimension == 2 ? "channel" : "tube",
      motion(parameters.fluid.transient), motion(solid.transient), traits(solid.law).name_in_prose);
  if (is_compressible(solid) && !solid.energy)
    text += fmt::format(" with Poisson ratio {}", solid.poisson_ratio);
  if (parameters.fluid.viscosity_law) text += "; the viscosity depends on the shear rate";
  if (parameters.peristaltic) return text + "; peristaltic solution";
  if (parameters.manufactured) return text + "; manufactured solution";
  if (parameters.wave)
    return text + (parameters.wave->wavelength ? "; forced wave" : "; free wave");
  return parameters.pressure_gradient.as_body_force ? text + "; driven by a body force" : text;
}

}  // namespace fsi_analytic
