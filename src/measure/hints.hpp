// Simple mistakes that would explain most of an error.
#pragma once

#include "measure/observation.hpp"

namespace fsi_analytic {

/// A few of a field's values at one instant.
struct Probe {
  Quantity quantity;
  Conventions conventions;
  bool deformed;  ///< Whether the file's coordinates were taken as deformed, or moved so.
  double time;
  std::vector<Vec3> points;
  std::vector<double> values;
};

Probe make_probe(const Observation& observation, const FieldValues& field, bool deformed);

struct HintContext {
  double step;            ///< Of time; NaN if unknown.
  double relative_error;  ///< In L2
  double rounding;        ///< Of the file
  bool free_pressure;
};

/// The change that would remove most of the error at the probes of one quantity, if there is one.
std::optional<std::string> find_hint(const Model& model, const std::vector<Probe>& probes,
                                     const HintContext& context);

}  // namespace fsi_analytic
