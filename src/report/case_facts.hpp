// What `info` says of a case, as a table and as JSON.
#pragma once

#include "case/json.hpp"
#include "inspect/scales.hpp"
#include "report/table.hpp"

namespace fsi_analytic {

Table scales_table(const CaseScales& scales, const Parameters& parameters);
Json to_json(const CaseScales& scales);

}  // namespace fsi_analytic
