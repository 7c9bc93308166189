// The JSON form of a run's errors. docs/error.md describes it.
#pragma once

#include "case/json.hpp"
#include "norms/error_report.hpp"

namespace fsi_analytic {

/// The options that are not at their defaults, by their names on the command line.
Json to_json(const ErrorOptions& options);
Json to_json(const ErrorReport& report);

/// Reads all of a report but its steps, and gives the run this name.
ErrorReport read_error_report(const Json& json, std::string name);

}  // namespace fsi_analytic
