// A program that loads preCICE and makes the calls that `couple` sends it.
//
// It is a process of its own since preCICE aborts on any error. It must not need libstdc++, since
// preCICE may have been built for a newer one than ours, and can then load only its own.
#include <dlfcn.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "coupling/precice_calls.hpp"

namespace fsi_analytic {
namespace {

void* library = nullptr;

[[noreturn]] void give_up(const char* cause) {
  std::fprintf(stderr, "%s\n", cause);
  std::_Exit(1);
}

template <class Result = void, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  void* const function = dlsym(library, name);
  if (function == nullptr) give_up(dlerror());
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

/// preCICE starts MPI, whose transports UCX and libfabric would use every network interface. One
/// process needs none of them. Settings of the user's own stay.
void keep_mpi_local() {
  setenv("UCX_TLS", "self", 0);
  setenv("FI_PROVIDER", "tcp", 0);
  setenv("FI_TCP_IFACE", "lo", 0);
}

void load(const char* path) {
  // Open MPI's plug-ins need its symbols to be global.
  library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
  if (library == nullptr) give_up(dlerror());
  if (std::strncmp(call<const char*>("precicec_getVersionInformation"), "3.", 2) != 0)
    give_up("that library is not of preCICE 3");
}

void execute(PreciceCall& message, int* ids, double* numbers) {
  const char* const first = message.first.data();
  const char* const second = message.second.data();
  const int count = message.integers;
  double& value = message.value;
  const auto ask = [&](const char* name, auto... names) { value = call<int>(name, names...); };
  using enum PreciceFunction;
  switch (message.function) {
    case PreciceFunction::keep_mpi_local: return fsi_analytic::keep_mpi_local();
    case PreciceFunction::load: return fsi_analytic::load(first);
    case create_participant: return call("precicec_createParticipant", first, second, 0, 1);
    case set_mesh_vertices: return call("precicec_setMeshVertices", first, count, numbers, ids);
    case requires_mesh_connectivity: return ask("precicec_requiresMeshConnectivityFor", first);
    case set_mesh_edges: return call("precicec_setMeshEdges", first, count / 2, ids);
    case set_mesh_triangles: return call("precicec_setMeshTriangles", first, count / 3, ids);
    case requires_initial_data: return ask("precicec_requiresInitialData");
    case initialize: return call("precicec_initialize");
    case is_coupling_ongoing: return ask("precicec_isCouplingOngoing");
    case requires_writing_checkpoint: return ask("precicec_requiresWritingCheckpoint");
    case requires_reading_checkpoint: return ask("precicec_requiresReadingCheckpoint");
    case get_max_time_step_size: value = call<double>("precicec_getMaxTimeStepSize"); return;
    case read_data: return call("precicec_readData", first, second, count, ids, value, numbers);
    case write_data: return call("precicec_writeData", first, second, count, ids, numbers);
    case advance: return call("precicec_advance", value);
    case finalize: return call("precicec_finalize");
  }
}

/// Ends the process if `couple` has gone.
template <class Transfer>
void transfer_all(Transfer transfer, void* data, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = transfer(precice_socket, static_cast<char*>(data) + done, size - done, 0);
    if (count <= 0) std::_Exit(0);
    done += count;
  }
}

void serve_one_call() {
  PreciceCall message{};
  transfer_all(recv, &message, sizeof message);
  const std::size_t id_bytes = sizeof(int) * message.integers;
  const std::size_t number_bytes = sizeof(double) * message.numbers;
  void* const ids = std::malloc(id_bytes + 1);
  void* const numbers = std::malloc(number_bytes + 1);
  if (ids == nullptr || numbers == nullptr) give_up("out of memory");
  transfer_all(recv, ids, id_bytes);
  transfer_all(recv, numbers, number_bytes);
  execute(message, static_cast<int*>(ids), static_cast<double*>(numbers));
  transfer_all(send, &message, sizeof message);
  transfer_all(send, ids, id_bytes);
  transfer_all(send, numbers, number_bytes);
  std::free(ids);
  std::free(numbers);
}

}  // namespace
}  // namespace fsi_analytic

int main() {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);  // A call may wait for ever, and then no one would end it.
#endif
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);  // preCICE's abort() is its way to report an error.
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  while (true) fsi_analytic::serve_one_call();
}
