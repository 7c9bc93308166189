// What may happen to the files that stand where a report is to go.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// In the folder of `study`.
inline constexpr std::array study_reports{"report.html", "report.json", "junit.xml"};

/// Refuses to put a report or a table over a mesh, a result or a case, as a user would who takes
/// --json for a switch.
void require_replaceable(const Path& file, const std::string& option);

/// Removes what an earlier run of this command line left as its reports. However this run ends, no
/// old verdict can then be taken for its own. Other files of those names stay.
void remove_earlier_reports(const std::vector<std::string>& arguments);

}  // namespace fsi_analytic
