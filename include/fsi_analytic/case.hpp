// The case file: JSON text to parameters and back. docs/case-file.md describes the format.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

struct Case {
  Parameters parameters;
  std::vector<double> times;  ///< The instants to evaluate, strictly increasing.
  std::string description;
};

/// Each override has the form "fluid.viscosity=0.04". Both functions throw InputError.
Case parse_case(std::string_view text, const std::vector<std::string>& overrides = {});
Case load_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The case with every default filled in. Parsing this text gives the same case, bit for bit.
std::string to_json(const Case& description);

}  // namespace fsi_analytic
