// The report of `couple`, for people and as JSON, and how a study reads that JSON.
#pragma once

#include "case/json.hpp"
#include "coupling/assessment.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

std::string assessment_text(const Assessment& assessment);

/// It is a report of `error`, with the keys of `diagnose` beside it.
Json to_json(const Assessment& assessment, const Role& role);

/// Returns nothing for a report of another command.
std::optional<CouplingReport> read_coupling_report(const Json& json, const std::string& name);

}  // namespace fsi_analytic
