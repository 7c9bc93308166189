// What the reports of `couple` add to a study of the one participant that it has tested.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// Returns null if `couple` had no part in this run.
const CouplingReport* coupling_of(const ErrorReport& run, const VerdictOptions& options);

/// Adds the errors of the exchanged data to those of the participant's own fields.
void add_exchanged_data(ErrorReport& run, const CouplingReport& coupling);

/// Joins what `couple` has found to the diagnosis of the participant's fields.
Diagnosis with_coupling_findings(Diagnosis of_fields, const Verification& study);

/// Says what `couple` has found that the verdict does not count, and what it could not see.
std::vector<Remark> remarks_on_coupling(const Verification& study);

}  // namespace fsi_analytic
