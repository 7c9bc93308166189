// How a run is to be read and measured. docs/error.md describes the options.
#pragma once

#include "domain/domain.hpp"
#include "run/quantity.hpp"
#include "run/time_offset.hpp"

namespace fsi_analytic {

struct TimeOptions {
  /// Returns the time of step number 0. One that is given in steps counts from the case's start.
  [[nodiscard]] double time_of_step_zero(double case_start, double step) const {
    return t0 && !t0->is_in_steps ? t0->amount : case_start + t0.value_or(0).with_step(step);
  }

  std::optional<double> dt;  ///< The solver's time step.
  std::optional<TimeOffset> t0;
  std::optional<double> time;  ///< Only this instant is measured.
  std::optional<double> from;  ///< Only the instants in (from, to] are measured.
  std::optional<double> to;
  std::optional<double>
      end;  ///< The solver was to stop here, so by default later steps do not count.
};

struct ErrorOptions {
  [[nodiscard]] TimeOffset shift_of(Quantity quantity) const {
    return own_shifts[static_cast<std::size_t>(quantity)].value_or(shift);
  }

  DomainOptions domain;
  std::vector<std::string> fields;  ///< Each is "QUANTITY=ARRAY", as the user has typed it.
  std::array<Frame, 2> frames{};    ///< The frame of each region's coordinates.
  StressForm stress_form = StressForm::deviatoric;
  double pressure_scale = 1;
  bool free_pressure = false;
  TimeOptions times;
  TimeOffset shift;    ///< The results at t are compared with the solution at t + shift.
  bool nodal = false;  ///< They are compared with the solution's interpolant on their own cells.
  /// For each quantity, the shift that takes the place of the common one.
  std::array<std::optional<TimeOffset>, measured_quantities> own_shifts{};
  /// A region's frame that the user has not given may be found from the results.
  std::array<bool, 2> is_frame_given{};
};

}  // namespace fsi_analytic
