// preCICE, in a process of its own. The project neither links it nor includes its headers.
#pragma once

#include <sys/types.h>
#include <cstdio>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

#include "coupling/precice_calls.hpp"

namespace fsi_analytic {

/// The process has ended, as preCICE does on any error. The message is the last that it wrote.
struct PreciceEnded : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A call has not returned in time.
struct PreciceTimedOut : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct PreciceArguments {
  std::string first{};  ///< The two texts, such as the names of a mesh and its data
  std::string second{};
  double value = 0;
  std::span<int> integers{};  ///< The call may change these two.
  std::span<double> numbers{};
};

/// Removes the escape sequences with which preCICE colours its log, even in a file.
std::string without_colours(const std::string& log);

class PreciceProcess {
 public:
  /// Loads this library, or if the path is empty, searches for one. `timeout` is in seconds.
  /// Unless the coupling goes `through_mpi`, the MPI that preCICE starts is kept off the network.
  PreciceProcess(const std::string& library, double timeout, bool through_mpi);
  PreciceProcess(const PreciceProcess&) = delete;
  PreciceProcess& operator=(const PreciceProcess&) = delete;
  ~PreciceProcess() { stop(); }

  /// Returns the function's result.
  double call(PreciceFunction function, const PreciceArguments& arguments = {});
  bool ask(PreciceFunction function, const PreciceArguments& arguments = {}) {
    return call(function, arguments) != 0;
  }
  /// Ends the process at once, and waits until it is gone.
  void stop();

 private:
  void start();
  void send_all(std::span<const std::byte> bytes);
  void receive_all(std::span<std::byte> bytes);
  [[noreturn]] void report_end();

  double timeout_;
  pid_t process_ = -1;
  int socket_ = -1;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> log_{nullptr, std::fclose};
};

}  // namespace fsi_analytic
