#pragma once

#include <string>
#include <vector>

#include "case/json.hpp"
#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

/// What was found, in paragraphs; then what could not be checked.
std::vector<std::string> diagnosis_lines(const Diagnosis& diagnosis);

Json to_json(const Diagnosis& diagnosis);

}  // namespace fsi_analytic
