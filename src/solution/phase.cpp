#include "solution/phase.hpp"

#include <boost/math/special_functions/cos_pi.hpp>
#include <boost/math/special_functions/sin_pi.hpp>

namespace fsi_analytic {

std::complex<double> phase_factor(int n, double time, double period) {
  // fmod is exact, and fma recovers what the product loses.
  const double within_period = std::fmod(time, period);
  const double product = n * within_period;
  const double half_turns =
      2 * (std::fmod(product, period) + std::fma(n, within_period, -product)) / period;
  return {boost::math::cos_pi(half_turns), boost::math::sin_pi(half_turns)};
}

}  // namespace fsi_analytic
