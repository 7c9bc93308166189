// The errors of one run, as docs/error.md defines them.
#pragma once

#include <cmath>
#include <map>

#include "run/error_options.hpp"
#include "run/quantity.hpp"

namespace fsi_analytic {

/// Here NaN stands for a number that does not exist; in JSON, null does.
inline const double no_value = std::nan("");

/// Where the exact field is near zero at the measured instants, its size is taken as this share of
/// its root mean square over a period. A sinusoid is below that for a ninth of the time.
constexpr double smallest_size = 0.25;

enum class Norm { l2, h1, max };
inline constexpr std::array all_norms{Norm::l2, Norm::h1, Norm::max};
constexpr std::string_view name(Norm norm) {
  return std::array{"l2", "h1", "max"}[static_cast<int>(norm)];
}

/// Each array has an entry for each Norm.
struct Norms {
  std::array<double, 3> absolute{no_value, no_value, no_value};
  std::array<double, 3> relative = absolute;  ///< Divided by the same norm of the exact solution.
};

struct QuantityErrors {
  Norms norms;
  std::string source;
  std::size_t cells = 0;
  double volume = no_value;
  double h = no_value;         ///< (volume / cells)^(1 / dimension)
  double h_across = no_value;  ///< The cells' mean extent in distance from the axis.
  double h_along = no_value;   ///< Their mean extent along it, if the fields vary that way.
  double rounding = 0;         ///< The relative precision of the files.
  std::optional<int> degree;   ///< The cells' highest polynomial degree, or 0 for cell data.
  double at_nodes = no_value;  ///< The relative root mean square over the nodes or centroids.
  /// The L2 error over the size of the solution. It is the relative error, unless the exact field
  /// happens to be near zero at the measured times.
  double scaled = no_value;
  bool is_zero = false;  ///< Every value is zero, except perhaps on the interface.
  /// The share of its whole support that the quantity covers, at the step where that is least.
  double covered = no_value;
};

struct ErrorReport {
  [[nodiscard]] bool has(Quantity quantity) const { return errors.contains(quantity); }

  std::string name;
  std::optional<Parameters> parameters;  ///< Those of the case, unless a stored report lacks them.
  ErrorOptions options;
  bool has_all_options = true;  ///< The first release recorded only some of the options.
  double h = no_value;
  double dt = no_value;
  double spacing = no_value;  ///< The time between measured instants, which may be several steps.
  bool uneven = false;        ///< Some instants are much further apart than others.
  double from = no_value;
  double to = no_value;
  std::map<Quantity, QuantityErrors> errors;
  std::map<double, std::map<Quantity, Norms>> steps;  ///< The norms at each instant.
  std::vector<std::string> failures;                  ///< Such as NaN in a file.
  std::vector<std::string> hints;
  Warnings warnings;
  Warnings omissions;  ///< Those of the warnings that say that a field was not measured in full.
  std::vector<std::string> assumptions;  ///< See Run::assumptions.
};

}  // namespace fsi_analytic
