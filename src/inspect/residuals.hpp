// Checks fields against the governing equations, by numerical differentiation in Cartesian
// coordinates. Nothing here knows the form of the solutions.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// A field at one point and time, in the first components(field) entries.
using FieldFunction = std::function<Tensor(Region, Frame, Field, const Vec3&, double)>;

/// Through the library's public interface.
FieldFunction public_fields(const Solution& solution);

struct Residual {
  [[nodiscard]] bool passed() const { return value <= tolerance; }
  /// If not, rounding in the differences could hide a real fault.
  [[nodiscard]] bool is_resolved() const { return tolerance <= 1e-6; }

  std::string equation;
  double value;      ///< The largest imbalance, over the largest term
  double tolerance;  ///< 1e-9, plus ten times the noise of the differences and of rounding
};

std::vector<Residual> residuals(const Model& model, const FieldFunction& fields);

}  // namespace fsi_analytic
