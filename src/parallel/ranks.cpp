#include "parallel/ranks.hpp"

#include <algorithm>
#include <cstdlib>
#include <mutex>
#include <optional>

#include "parallel/module.hpp"

namespace fsi_analytic {
namespace {

/// The first of these variables that is set.
std::optional<std::size_t> launcher_value(std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    if (const char* text = std::getenv(variable)) return std::max(0, std::atoi(text));
  }
  return std::nullopt;
}

}  // namespace

std::size_t Ranks::launched_rank() {
  return launcher_value({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"}).value_or(0);
}

void Ranks::connect() {
  if (std::getenv("FSI_ANALYTIC_NO_MPI") != nullptr) return;
  // PMIx tells each process its rank alone. Slurm adds the size; otherwise only MPI knows it.
  const bool under_pmix = launcher_value({"PMIX_RANK"}).has_value();
  auto launched = launcher_value({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"});
  if (!launched && under_pmix) launched = launcher_value({"SLURM_STEP_NUM_TASKS"});
  if (launched ? *launched < 2 : !under_pmix) return;

  communicator_.reset(
      reinterpret_cast<Communicator* (*)()>(module_symbol("mpi", "make_communicator"))());
  size_ = communicator_->all_gather("").size();
  if (size_ < 2 && (launched || launched_rank() > 0))
    throw std::runtime_error(
        "this mpirun is not of the MPI library that fsi-analytic was built with");
}

std::vector<std::string> Ranks::meet(char status, const std::string& message) {
  std::vector<std::string> messages{status + message};
  if (communicator_) messages = communicator_->all_gather(messages[0]);
  for (std::string& received : messages) {
    if (received[0] != 0) throw SharedFailure(received[0], received.substr(1));
    received.erase(0, 1);
  }
  return messages;
}

std::vector<std::string> Ranks::exchange(const std::string& message) { return meet(0, message); }

SharedFailure Ranks::fail(int status, const std::string& message) {
  try {
    meet(static_cast<char>(status), message);
  } catch (const SharedFailure& first) {
    return first;
  }
  return {status, message};
}

std::vector<std::string> Ranks::share(std::size_t count,
                                      const std::function<std::string(std::size_t)>& task,
                                      const Progress& progress) {
  std::vector<std::string> results(count);
  std::mutex mutex;
  std::size_t done = 0;
  // Between rounds the ranks meet, so that a failure soon stops them all.
  const std::size_t turns = size_ == 1 ? count : 8;
  for (std::size_t first = 0; first < count; first += turns * size_) {
    // Rotated from turn to turn, since cheap and dear tasks often alternate.
    const auto index = [&](std::size_t turn, std::size_t who) {
      return first + turn * size_ + (who + turn) % size_;
    };
    run_tasks(turns, [&](std::size_t turn) {
      const std::size_t i = index(turn, rank());
      if (i >= count) return;
      results[i] = task(i);
      const std::scoped_lock lock(mutex);
      done = std::min(count, done + size_);
      if (progress) progress(done, count);
    });
    for (std::size_t turn = 0; size_ > 1 && turn < turns; ++turn) {
      const std::size_t mine = index(turn, rank());
      auto received = exchange(mine < count ? results[mine] : "");
      for (std::size_t who = 0; who < size_; ++who) {
        if (index(turn, who) < count) results[index(turn, who)] = std::move(received[who]);
      }
    }
  }
  return results;
}

}  // namespace fsi_analytic
