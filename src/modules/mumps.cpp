// The module that the reference solver loads: SparseLu by sequential MUMPS.
#include <dlfcn.h>
#include <dmumps_c.h>

#include <algorithm>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

#include "solver/sparse_lu.hpp"

namespace fsi_analytic {
namespace {

class MumpsLu final : public SparseLu {
 public:
  MumpsLu() {
    mumps_.par = 1;
    mumps_.comm_fortran = -987654;  // MUMPS's word for MPI_COMM_WORLD
    run(Job::start);
    require_success();
    for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
    control(column_permutation) = 0;  // It needs values, which the analysis does not have.
  }
  MumpsLu(const MumpsLu&) = delete;
  MumpsLu& operator=(const MumpsLu&) = delete;
  ~MumpsLu() override { run(Job::end); }

  Forecast analyse(std::span<const int> row_starts, std::span<const int> columns) override {
    rows_.resize(columns.size());
    columns_.resize(columns.size());
    mumps_.n = static_cast<MUMPS_INT>(row_starts.size() - 1);
    for (int row = 0; row < mumps_.n; ++row)
      std::fill(rows_.begin() + row_starts[row], rows_.begin() + row_starts[row + 1], row + 1);
    std::ranges::transform(columns, columns_.begin(), [](int column) { return column + 1; });
    mumps_.nnz = std::ssize(columns);
    mumps_.irn = rows_.data();
    mumps_.jcn = columns_.data();
    // Both give the same order on every run, which the default of SCOTCH does not promise.
    control(ordering) = mumps_.n < 10'000 ? minimum_fill : nested_dissection;
    run(Job::analyse);
    require_success();
    return {1e6 * mumps_.infog[estimated_megabytes - 1], mumps_.rinfog[0]};
  }

  bool factorise(std::span<const double> values) override {
    mumps_.a = const_cast<double*>(values.data());
    run(Job::factorise);
    // Pivoting can need more room than the analysis foresaw.
    while ((status() == short_of_integers || status() == short_of_reals) &&
           control(spare_percent) < 1000) {
      control(spare_percent) *= 2;
      run(Job::factorise);
    }
    mumps_.a = nullptr;
    if (status() == singular) return false;
    require_success();
    return true;
  }

  void solve(std::span<double> vector) override {
    mumps_.rhs = vector.data();
    run(Job::solve);
    require_success();
  }

 private:
  // The numbers of the MUMPS manual, which counts from 1.
  enum class Job { end = -2, start = -1, analyse = 1, factorise = 2, solve = 3 };
  enum Control { column_permutation = 6, ordering = 7, spare_percent = 14 };
  enum Ordering { minimum_fill = 2, nested_dissection = 4 };
  enum Status { short_of_integers = -8, short_of_reals = -9, singular = -10 };
  static constexpr int estimated_megabytes = 17;

  MUMPS_INT& control(int number) { return mumps_.icntl[number - 1]; }
  [[nodiscard]] int status() const { return mumps_.infog[0]; }

  void run(Job job) {
    mumps_.job = static_cast<MUMPS_INT>(job);
    dmumps_c(&mumps_);
  }

  void require_success() const {
    if (status() == -5 || status() == -7 || status() == -13) throw std::bad_alloc();
    if (status() < 0) {
      throw std::runtime_error("MUMPS failed with INFOG(1) = " + std::to_string(status()) +
                               " and INFOG(2) = " + std::to_string(mumps_.infog[1]));
    }
  }

  DMUMPS_STRUC_C mumps_{};
  std::vector<MUMPS_INT> rows_;
  std::vector<MUMPS_INT> columns_;
};

/// The system chooses the BLAS when the module loads. OpenBLAS has threads of its own.
void limit_blas_threads(int count) {
  void* const setter = dlsym(RTLD_DEFAULT, "openblas_set_num_threads");
  if (setter != nullptr) reinterpret_cast<void (*)(int)>(setter)(count);
}

}  // namespace

extern "C" SparseLu* make_sparse_lu(int threads) {
  limit_blas_threads(threads);
  return new MumpsLu;
}

}  // namespace fsi_analytic
