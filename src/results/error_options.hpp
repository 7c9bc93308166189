// How a solver's files are to be read and compared.
#pragma once

#include "case/json.hpp"
#include "results/result_mesh.hpp"
#include "results/timeline.hpp"

namespace fsi_analytic {

struct ErrorOptions {
  DomainOptions domain;
  std::vector<std::string> fields;  ///< See match_fields().
  std::array<Frame, 2> frames{};    ///< Of the coordinates, by region
  StressForm stress_form = StressForm::deviatoric;
  double pressure_scale = 1;
  bool free_pressure = false;
  TimeOptions times;
  double shift = 0;    ///< The file at t is compared with the solution at t + shift.
  bool nodal = false;  ///< Compare with the exact solution's interpolant on the result's cells.
};

/// The options that are not at their defaults, by their names.
Json measuring_options(const ErrorOptions& options);

}  // namespace fsi_analytic
