#include "parallel/module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace fsi_analytic {

std::filesystem::path module_file(const std::string& name) {
#ifdef __APPLE__
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);  // With too little room, it reports how much it needs.
  std::string program(size, '\0');
  _NSGetExecutablePath(program.data(), &size);
#else
  const std::string program = "/proc/self/exe";
#endif
  const auto folder = std::filesystem::canonical(program.c_str()).parent_path();
  return (folder / FSI_ANALYTIC_MODULE_DIR / name).lexically_normal();
}

void* module_symbol(const std::string& module_name, const char* symbol) {
  const auto file = module_file(module_name + ".so");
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
