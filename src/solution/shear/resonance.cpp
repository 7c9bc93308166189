#include "solution/shear/resonance.hpp"

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/tools/roots.hpp>

#include "solution/parameters.hpp"
#include "solution/shear/mode.hpp"

namespace fsi_analytic {
namespace {

/// ks (Ho - Hi) of the wall's m-th natural mode, m = 1, 2, ...
double natural_phase(const Parameters& parameters, double m) {
  constexpr double pi = std::numbers::pi;
  if (parameters.dimension == 2) return (m - 0.5) * pi;
  const long double inner = parameters.geometry.inner;
  const long double outer = parameters.geometry.outer;
  const auto slope_at_interface = [&](long double phase) {
    using boost::math::cyl_bessel_j, boost::math::cyl_neumann;
    const long double k = phase / (outer - inner);
    return cyl_bessel_j(1, k * inner) * cyl_neumann(0, k * outer) -
           cyl_neumann(1, k * inner) * cyl_bessel_j(0, k * outer);
  };
  // The root moves from (m - 1/2) pi for a thin wall to about (m - 1/4) pi for a solid rod.
  const auto root =
      boost::math::tools::bisect(slope_at_interface, (m - 0.75L) * pi, (m - 0.0L) * pi,
                                 boost::math::tools::eps_tolerance<long double>(53));
  return static_cast<double>(root.first);
}

double phase_across_wall(const Parameters& parameters, int n) {
  return wavenumber(parameters, Region::solid, n) *
         (parameters.geometry.outer - parameters.geometry.inner);
}

}  // namespace

std::vector<double> nearest_resonances(const Parameters& parameters, int n) {
  const double phase = phase_across_wall(parameters, n);
  if (phase == 0) return {};
  double m = std::floor(phase / std::numbers::pi) + 1;
  if (natural_phase(parameters, m) < phase) m += 1;
  const auto period = [&](double mode) {
    return parameters.pressure_gradient.period * phase / natural_phase(parameters, mode);
  };
  return m > 1 ? std::vector{period(m), period(m - 1)} : std::vector{period(m)};
}

Warnings check_resonance(const Parameters& parameters) {
  Warnings warnings;
  if (parameters.fluid.transient) return warnings;
  const double period = parameters.pressure_gradient.period;
  for (const Harmonic& harmonic : parameters.pressure_gradient.harmonics) {
    if (harmonic.amplitude == 0) continue;
    for (const double resonant : nearest_resonances(parameters, harmonic.n)) {
      const double detuning = std::abs(period / resonant - 1);
      if (detuning < 1e-10) {
        refuse(
            "pressure_gradient.period is {}, which puts harmonic {} at resonance (the nearest "
            "resonant period is {:.12g}): nothing damps the wall, so no periodic solution exists; "
            "change the period, or make the fluid transient",
            period, harmonic.n, resonant);
      }
      if (detuning * phase_across_wall(parameters, harmonic.n) < 0.02) {
        warnings.push_back(
            fmt::format("pressure_gradient.period {} puts harmonic {} close to resonance (the "
                        "nearest resonant period is {:.12g}); a relative change in a parameter "
                        "changes the fields about {:.2g} times as much",
                        period, harmonic.n, resonant, 1 / detuning));
      }
    }
  }
  return warnings;
}

}  // namespace fsi_analytic
