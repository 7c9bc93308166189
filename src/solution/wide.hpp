// Arithmetic of 113 bits, in which a family solves for its profiles.
#pragma once

#include <boost/math/constants/constants.hpp>
#include <boost/multiprecision/cpp_complex.hpp>

namespace fsi_analytic {

using Wide = boost::multiprecision::cpp_bin_float_quad;
using WideComplex = boost::multiprecision::cpp_complex_quad;

}  // namespace fsi_analytic
