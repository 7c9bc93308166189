// The module that Ranks loads under mpirun.
#include <mpi.h>

#include <numeric>

#include "parallel/ranks.hpp"

namespace fsi_analytic {
namespace {

class MpiCommunicator final : public Communicator {
 public:
  MpiCommunicator() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;
  ~MpiCommunicator() override { MPI_Finalize(); }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }

  std::vector<std::string> all_gather(const std::string& message) override {
    const auto length = static_cast<int>(message.size());
    std::vector<int> lengths(size_);
    MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::vector<int> starts(size_ + 1);
    std::partial_sum(lengths.begin(), lengths.end(), starts.begin() + 1);
    std::string all(starts.back(), '\0');
    MPI_Allgatherv(message.data(), length, MPI_CHAR, all.data(), lengths.data(), starts.data(),
                   MPI_CHAR, MPI_COMM_WORLD);
    std::vector<std::string> messages(size_);
    for (int i = 0; i < size_; ++i) messages[i] = all.substr(starts[i], lengths[i]);
    return messages;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace

extern "C" Communicator* make_communicator() { return new MpiCommunicator; }

}  // namespace fsi_analytic
