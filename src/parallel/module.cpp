#include "parallel/module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace fsi_analytic {

void* module_symbol(const std::string& module_name, const char* symbol) {
  const auto folder = std::filesystem::canonical("/proc/self/exe").parent_path();
  const auto file = (folder / FSI_ANALYTIC_MODULE_DIR / (module_name + ".so")).lexically_normal();
  // Open MPI's own plug-ins need its symbols to be global.
  void* const handle =
      dlopen(file.c_str(), RTLD_NOW | (module_name == "mpi" ? RTLD_GLOBAL : RTLD_LOCAL));
  void* const address = handle == nullptr ? nullptr : dlsym(handle, symbol);
  if (address == nullptr) {
    throw std::runtime_error(fmt::format(
        "the optional {} module was not built, or cannot be loaded: {}", module_name, dlerror()));
  }
  return address;
}

}  // namespace fsi_analytic
