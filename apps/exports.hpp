// `export`, for other commands.
#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"

namespace fsi_analytic {

/// The formats that take a mesh file, and "eval" for the folder of that command.
std::vector<std::string> mesh_export_formats();

/// With the command's defaults.
void export_on_mesh(const std::string& format, const LoadedCase& loaded, const Path& mesh_file,
                    const Path& folder, Context& context);

}  // namespace fsi_analytic
