// The messages between `couple` and the process that has loaded preCICE, modules/precice.cpp.
//
// A message is a PreciceCall, and then its integers and its numbers. The answer is the same message
// as the call has left it.
#pragma once

#include <array>

namespace fsi_analytic {

/// The first two prepare the process. The rest are the functions that we use of preCICE's C
/// interface.
enum class PreciceFunction {
  keep_mpi_local,
  load,  ///< It takes the library's path.
  create_participant,
  set_mesh_vertices,
  requires_mesh_connectivity,
  set_mesh_edges,
  set_mesh_triangles,
  requires_initial_data,
  initialize,
  is_coupling_ongoing,
  requires_writing_checkpoint,
  requires_reading_checkpoint,
  get_max_time_step_size,
  read_data,
  write_data,
  advance,
  finalize,
};

struct PreciceCall {
  using Name = std::array<char, 4096>;  ///< It is long enough for a path.

  PreciceFunction function;
  int integers = 0;
  int numbers = 0;
  double value = 0;  ///< The call's one scalar argument, and then its result
  Name first{};
  Name second{};
};

/// The process gets its end of the socket under this descriptor.
constexpr int precice_socket = 3;

}  // namespace fsi_analytic
