// What one coupling shows of the partner: its errors, and the faults that can be named.
#pragma once

#include "coupling/answer_fits.hpp"

namespace fsi_analytic {

struct Assessment {
  ErrorReport errors;
  Diagnosis diagnosis;
  std::optional<Lag> lag;
  /// How far two answers to the same data differ, over the answer's change in a window. There is
  /// none if no window was repeated.
  std::optional<double> repetition;
};

Assessment assess(const Answers& answers);

}  // namespace fsi_analytic
