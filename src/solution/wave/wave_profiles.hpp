// Solves for a wave once, in 113-bit arithmetic, and keeps polynomials in double.
// radial_system.hpp has the equations.
#pragma once

#include <complex>

#include "solution/parameters.hpp"
#include "solution/profile.hpp"

namespace fsi_analytic {

/// Of one region, for a unit pressure. Each holds two complex functions of s.
struct RegionProfiles {
  Profile motion;    ///< U and W
  Profile slopes;    ///< U' and W'
  Profile traction;  ///< T and N
  Profile pressure;  ///< p and p'
};

struct WaveProfiles {
  std::complex<double> k;
  std::array<RegionProfiles, 2> regions;
};

/// The highest wavenumber across a region.
double wavenumber_across(const Parameters& parameters, Region region, std::complex<double> k);

/// Refuses resonance, a free wave that is not the pulse wave, and too many pieces.
WaveProfiles solve_wave(const Parameters& parameters);

}  // namespace fsi_analytic
