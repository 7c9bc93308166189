// How a run is to be read and measured. docs/error.md describes the options.
#pragma once

#include "domain/domain.hpp"

namespace fsi_analytic {

struct TimeOptions {
  std::optional<double> dt;    ///< The solver's time step.
  std::optional<double> t0;    ///< The time of step number 0.
  std::optional<double> time;  ///< Only this instant is measured.
  std::optional<double> from;  ///< Only the instants in (from, to] are measured.
  std::optional<double> to;
  std::optional<double>
      end;  ///< The solver was to stop here, so by default later steps do not count.
};

struct ErrorOptions {
  DomainOptions domain;
  std::vector<std::string> fields;  ///< Each is "QUANTITY=ARRAY", as the user has typed it.
  std::array<Frame, 2> frames{};    ///< The frame of each region's coordinates.
  StressForm stress_form = StressForm::deviatoric;
  double pressure_scale = 1;
  bool free_pressure = false;
  TimeOptions times;
  double shift = 0;    ///< The results at t are compared with the solution at t + shift.
  bool nodal = false;  ///< They are compared with the solution's interpolant on their own cells.
};

}  // namespace fsi_analytic
