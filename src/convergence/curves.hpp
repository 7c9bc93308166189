// Errors against h or dt, and their observed orders.
#pragma once

#include <span>

#include "convergence/convergence.hpp"

namespace fsi_analytic {

/// The least-squares slope p of log(error) = p log(size) + c; NaN if there is none.
double fitted_order(std::span<const double> sizes, std::span<const double> errors);

/// A curve for each norm of each quantity that all runs have.
std::vector<ErrorCurve> error_curves(const Convergence& study, double floor);

}  // namespace fsi_analytic
