// MPI and the sparse solver live in modules that are loaded on first use. A run that needs neither
// does not pay for loading them, and sequential MUMPS's stand-in for MPI never meets the real one.
#pragma once

#include <filesystem>
#include <string>

namespace fsi_analytic {

/// The path of a file in fsi-analytic/ under the library folder.
std::filesystem::path module_file(const std::string& name);

/// The address of a symbol in the named module, which lies there.
void* module_symbol(const std::string& module_name, const char* symbol);

}  // namespace fsi_analytic
