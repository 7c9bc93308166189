// What may happen to the files that stand where a report is to go.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// Refuses to put a report or a table over a mesh, a result or a case, as a user would who takes
/// --json for a switch.
void require_replaceable(const Path& file, const std::string& option);

/// Returns the words that the parser has found for an option or an argument, by its name.
using ValuesOf = std::function<std::vector<std::string>(const std::string&)>;

/// Removes what an earlier call of this command line left as its reports. However this call ends,
/// no old verdict can then be taken for its own. Other files of those names stay.
void remove_earlier_reports(std::string_view command, const ValuesOf& values_of);

}  // namespace fsi_analytic
