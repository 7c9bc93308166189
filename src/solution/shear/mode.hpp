// The response to one harmonic of the pressure drop, with unit amplitude.
//
// With s the distance from the axis and D = d²/ds² + (d - 2)/s d/ds, the complex amplitudes satisfy
//
//      i w rho_f v = 1 + mu_f D v       v'(0) = 0
//     -w² rho_s u  = 1 + mu_s D u       u(Ho) = 0
//      v(Hi) = i w u(Hi)                mu_f v'(Hi) = mu_s u'(Hi)
//
// The closed forms cancel or overflow in much of the parameter space. So both equations are carried
// from their own boundary to the interface by Taylor series in 113-bit arithmetic, and coupled
// there. The series about each station, rounded to double, is the piece of the profile around it.
#pragma once

#include <cstddef>

#include <numbers>
#include "fsi_analytic/solution.hpp"
#include "solution/parameters.hpp"
#include "solution/profile.hpp"

namespace fsi_analytic {

struct Mode {
  [[nodiscard]] const Profile& profile(Region region) const {
    return region == Region::fluid ? velocity : displacement;
  }

  Harmonic harmonic;
  Profile velocity;      ///< v, in the fluid
  Profile displacement;  ///< u, in the solid
  /// u(Hi), with all its digits even where it is far below the peak of u.
  std::complex<double> interface_displacement;
};

inline double angular_frequency(const Parameters& parameters, int n) {
  return 2 * std::numbers::pi * n / parameters.pressure_gradient.period;
}

/// |kf| = sqrt(w rho / mu) in the fluid and ks = w sqrt(rho / mu) in the solid, for harmonic n.
inline double wavenumber(const Parameters& parameters, Region region, int n) {
  return shear_wavenumber(parameters, region, angular_frequency(parameters, n));
}

/// How many pieces solve_mode() would make. It is a double because it may be astronomical.
double count_pieces(const Parameters& parameters, int n);

Mode solve_mode(const Parameters& parameters, const Harmonic& harmonic);

}  // namespace fsi_analytic
