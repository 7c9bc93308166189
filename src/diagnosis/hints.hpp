// Simple mistakes that would explain most of an error.
#pragma once

#include "norms/measurement.hpp"

namespace fsi_analytic {

struct Hint {
  enum Kind {
    reading,       ///< The results seem to mean something else than we take them for.
    shift,         ///< They belong to another instant, by a step or half a step.
    small_factor,  ///< They are off by a factor that is too near 1 to come from units.
    large_factor,  ///< They are off by any other factor.
  };

  Quantity quantity;
  Kind kind;
  std::string text;
};

/// For each quantity, returns the change that would remove most of the error at its probes, if
/// there is one.
std::vector<Hint> find_hints(const Measurement& measurement);

/// Returns the hint on the field with the largest error, provided that each field with a similar
/// error has one too.
std::optional<Hint> hint_that_explains(const Measurement& measurement);

}  // namespace fsi_analytic
