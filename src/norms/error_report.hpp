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
};

struct ErrorReport {
  std::string name;
  Json parameters;                ///< The case
  Json options = Json::object();  ///< See measuring_options().
  double h = no_value;
  double dt = no_value;
  double from = no_value;
  double to = no_value;
  std::map<Quantity, QuantityErrors> errors;
  std::map<double, std::map<Quantity, Norms>> steps;  ///< By time
  std::vector<std::string> failures;                  ///< Such as NaN in a file
  std::vector<std::string> hints;
  Warnings warnings;
};

Json to_json(const ErrorReport& report);

/// All but the steps.
ErrorReport read_error_report(const Json& json);

}  // namespace fsi_analytic
