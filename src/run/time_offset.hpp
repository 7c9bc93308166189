// A length of time that the user gives as a number, or as a number of each run's own steps.
#pragma once

#include <string>
#include <string_view>

namespace fsi_analytic {

struct TimeOffset {
  // NOLINTNEXTLINE(*-explicit-*): a plain number is a time.
  TimeOffset(double number = 0, bool counts_steps = false)
      : amount(number), is_in_steps(counts_steps && number != 0) {}

  /// Reads "0.25", or a number of steps such as "1dt" or "-0.5dt".
  static TimeOffset parse(std::string_view text);
  /// Returns the text from which parse() reads it.
  [[nodiscard]] std::string text() const;

  /// Returns it as a time, in a run with this time step.
  [[nodiscard]] double with_step(double dt) const { return is_in_steps ? amount * dt : amount; }

  bool operator==(const TimeOffset&) const = default;

  double amount;
  bool is_in_steps;
};

}  // namespace fsi_analytic
