// The processes of a run under mpirun; otherwise, the one process.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "parallel/threads.hpp"

namespace fsi_analytic {

/// All that we need of MPI. modules/mpi.cpp implements it.
class Communicator {
 public:
  virtual ~Communicator() = default;
  [[nodiscard]] virtual std::size_t rank() const = 0;
  virtual std::vector<std::string> all_gather(const std::string& message) = 0;
};

/// A failure that all ranks know of.
struct SharedFailure : std::runtime_error {
  SharedFailure(int exit_status, const std::string& message)
      : std::runtime_error(message), status(exit_status) {}
  int status;
};

/// Every meeting of the ranks is an exchange(). A rank that fails goes to its next one with the
/// failure in place of a message, whichever that is, so none waits for ever and all stop.
class Ranks {
 public:
  /// Starts MPI if the process was launched as one of several.
  void connect();

  /// What the launcher's environment says, before or without connect().
  static std::size_t launched_rank();

  [[nodiscard]] std::size_t rank() const { return communicator_ ? communicator_->rank() : 0; }
  [[nodiscard]] std::size_t size() const { return size_; }

  /// The messages of all ranks. Throws SharedFailure if one of them has failed.
  std::vector<std::string> exchange(const std::string& message);

  /// Tells the other ranks, and returns the failure of the lowest rank that has one.
  SharedFailure fail(int status, const std::string& message);

  /// Deals tasks out to the ranks, which run them on their threads. All ranks get all results.
  std::vector<std::string> share(std::size_t count,
                                 const std::function<std::string(std::size_t)>& task,
                                 const Progress& progress);

 private:
  std::vector<std::string> meet(char status, const std::string& message);

  std::unique_ptr<Communicator> communicator_;
  std::size_t size_ = 1;
};

}  // namespace fsi_analytic
