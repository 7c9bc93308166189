// What is kept of a field for a later look at its error.
#pragma once

#include "run/discrete_fields.hpp"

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

Probe make_probe(const DiscreteFields& discrete, const FieldValues& field, bool deformed);

/// The root mean square of the exact field at the probe's points, over a period.
double typical_size(const Model& model, const Probe& probe);

}  // namespace fsi_analytic
