// What a level's run has left: a solver's result files, a report of `couple`, or both.
#pragma once

#include "formats/dataset.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

struct LevelResults {
  Measurement measurement;  ///< Without result files it is that of the report, and has no run.
  std::optional<CouplingReport> coupling;
};

/// Finds the report among these files, or in these folders. It is taken out of the list, and so is
/// a folder that holds no other results.
std::optional<Path> take_coupling_report(std::vector<Path>& paths);

/// Refuses a report that was measured against another case, or over other times than are asked for.
CouplingReport load_coupling_report(const Path& file, const std::string& run_name,
                                    const LoadedCase& loaded, const TimeOptions& times);

}  // namespace fsi_analytic
