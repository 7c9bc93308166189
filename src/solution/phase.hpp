#pragma once

#include <complex>

namespace fsi_analytic {

/// exp(2 pi i n time / period), accurate to rounding however late the time.
std::complex<double> phase_factor(int n, double time, double period);

}  // namespace fsi_analytic
