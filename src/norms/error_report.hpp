// The errors of one run, and their JSON form. docs/error.md describes both.
#pragma once

#include <cmath>
#include <map>

#include "case/json.hpp"
#include "results/quantity.hpp"

namespace fsi_analytic {

/// Here NaN stands for a number that does not exist; in JSON, null does.
inline const double no_value = std::nan("");

enum class Norm { l2, h1, max };
inline constexpr std::array all_norms{Norm::l2, Norm::h1, Norm::max};
constexpr std::string_view name(Norm norm) {
  return std::array{"l2", "h1", "max"}[static_cast<int>(norm)];
}

/// By Norm.
struct Norms {
  std::array<double, 3> absolute{no_value, no_value, no_value};
  std::array<double, 3> relative = absolute;  ///< Over the same norm of the exact solution
};

struct QuantityErrors {
  Norms norms;
  std::string source;
  std::size_t cells = 0;
  double volume = no_value;
  double h = no_value;         ///< (volume / cells)^(1 / dimension)
  double h_across = no_value;  ///< The cells' mean extent in distance from the axis
  double rounding = 0;         ///< The relative precision of the files
  double h_along =
      no_value;  ///< The cells' mean extent along the axis, if the fields vary that way
  std::optional<int> degree;   ///< The cells' highest, or 0 for cell data
  double at_nodes = no_value;  ///< The relative root mean square over the nodes or centroids
  /// The L2 error over the size of the solution. It is the relative error, unless the exact field
  /// happens to be near zero at the measured times.
  double scaled = no_value;
  bool is_zero = false;  ///< Every value in the files is.
};

struct ErrorReport {
  std::string name;
  Json parameters;                ///< The case
  Json options = Json::object();  ///< See measuring_options().
  bool has_all_options = false;   ///< The first release recorded only some.
  double h = no_value;
  double dt = no_value;
  double spacing = no_value;  ///< Of the measured instants, which may be several steps apart
  bool uneven = false;        ///< Whether some of them are much further apart than others
  double from = no_value;
  double to = no_value;
  std::map<Quantity, QuantityErrors> errors;
  std::map<double, std::map<Quantity, Norms>> steps;  ///< By time
  std::vector<std::string> failures;                  ///< Such as NaN in a file
  std::vector<std::string> hints;
  Warnings warnings;
  Warnings omissions;  ///< Those of the warnings that say that a field was not measured in full
};

Json to_json(const ErrorReport& report);

/// All but the steps.
ErrorReport read_error_report(const Json& json);

}  // namespace fsi_analytic
