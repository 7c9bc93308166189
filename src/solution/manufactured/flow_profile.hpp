// The manufactured flow is a polynomial across the channel or tube:
//
//   v_z = b0 + b1 s² + b2 s⁴        v_s = -Σ (db_j/dz) s^(2j+1) / (2j + n)        p = p0 + p1 s²
//
// It is free of divergence for any b(z, t). The three are fixed by the wall's velocity V along the
// axis, by the wall's shear traction, and by the flux Q that conserves the volume; the last makes
// v_s the wall's too. With tau and nu the interface's unit tangent and normal, a prime for the
// derivative by arc length, and t the wall's traction:
//
//   e       = -tau·V' - (n - 1) V_s / h                    the normal strain rate
//   dv/dnu  = (tau·t / mu_f - nu·V') tau + e nu
//   p       = 2 mu_f e - nu·t + mu a cos(kz - wt) (1 - s²/h²)
#pragma once

#include <array>

#include "solution/manufactured/bulge.hpp"
#include "solution/manufactured/series.hpp"

namespace fsi_analytic {

/// Taylor coefficients in the angle k (z - centre).
struct FlowProfile {
  /// The velocity's gradient on the interface costs the series a term.
  static constexpr std::size_t terms = Series::terms - 1;

  using Terms = std::array<std::array<double, 4>, terms>;

  Terms flow;  ///< b0, b1, b2 and p0
  Terms rate;  ///< The time derivatives of b0, b1 and b2; and p1
};

/// `centre` is an angle k z.
FlowProfile flow_profile(const Bulge& bulge, const Envelope& envelope, double centre);

/// Into how many pieces a wavelength must be cut for the series to be exact to rounding.
double profile_pieces(const Bulge& bulge);

}  // namespace fsi_analytic
