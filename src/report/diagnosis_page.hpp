// The parts of a study's page that show what the solver really solves, and where it errs.
#pragma once

#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

/// Returns HTML with each factor drawn as a bar, beside the table of the residuals.
std::string factors_section(const Diagnosis& diagnosis);

/// Returns HTML with a map of the finest run's error, and with its course in time.
std::string error_section(const Diagnosis& diagnosis);

}  // namespace fsi_analytic
