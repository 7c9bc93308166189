// The fluid's part of the manufactured solution, in the symbols of bulge.hpp. The flow is a
// polynomial across the channel or tube:
//
//   v_z = b0 + b1 s² + b2 s⁴        v_s = -Σ (db_j/dz) s^(2j+1) / (2j + n)        p = p0 + p1 s²
//
// It is free of divergence for any b_j(z, t). They are chosen so that velocity and traction are
// continuous on the interface; flow_profile.cpp derives them. The body force needs their third
// derivatives by z, which differences cannot give to rounding. So a wavelength is cut into pieces,
// and on each the coefficients are computed as Taylor series.
#pragma once

#include <array>

#include "solution/manufactured/bulge.hpp"
#include "solution/manufactured/taylor_series.hpp"

namespace fsi_analytic {

/// The flow on one piece at one time, as Taylor coefficients in the angle k z - centre.
struct FlowProfile {
  /// The wall's velocity is differentiated along the interface, which costs the series a term.
  static constexpr std::size_t terms = TaylorSeries::terms - 1;

  using Terms = std::array<std::array<double, 4>, terms>;

  Terms flow;  ///< b0, b1, b2 and p0
  Terms rate;  ///< The time derivatives of b0, b1 and b2; and p1
};

/// Expands the flow about the point where k z = `centre`.
FlowProfile flow_profile(const Bulge& bulge, const Envelope& envelope, double centre);

/// Returns the number of pieces in a wavelength that makes the series exact to rounding.
double profile_pieces(const Bulge& bulge);

}  // namespace fsi_analytic
