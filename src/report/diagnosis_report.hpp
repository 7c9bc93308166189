// A diagnosis in words, tables and JSON.
#pragma once

#include <string>
#include <vector>

#include "case/json.hpp"
#include "diagnosis/diagnose.hpp"
#include "report/table.hpp"

namespace fsi_analytic {

/// Returns what was found, in paragraphs, and then what could not be checked.
std::vector<std::string> diagnosis_lines(const Diagnosis& diagnosis);
std::vector<std::string> unchecked_lines(const Diagnosis& diagnosis);

/// Returns such a text as "1.0010 ± 0.0004". What goes to a terminal is ASCII, and has another
/// sign.
std::string value_with_uncertainty(const Factor& factor, std::string_view sign);
Table residual_table(const Diagnosis& diagnosis);
/// Returns the tables of the factors and the residuals, or why there are none.
std::string measured_equations_text(const Diagnosis& diagnosis);

/// Returns the keys on what was found.
Json to_json(const Diagnosis& diagnosis);
/// Returns the keys on what was measured.
Json measured_equations_json(const Diagnosis& diagnosis);

}  // namespace fsi_analytic
