#include "solver/factors.hpp"

#include "parallel/module.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

/// A value and a column in our matrix, and a row and a column in the direct solver's.
constexpr double bytes_per_entry = sizeof(double) + 3 * sizeof(int);

}  // namespace

Factors::Factors(const Equations& equations, double memory_limit)
    : memory_limit_(memory_limit), size_(equations.spaces().size) {
  // Building and ordering the matrix takes about twice the room of keeping it.
  const double entries = equations.entry_estimate();
  require_room(2 * bytes_per_entry * entries, "just ordering");
  if (2 * entries > static_cast<double>(max_count))
    refuse("{} unknowns are too many for a matrix with 32-bit indices; use fewer cells", size_);

  const auto make = reinterpret_cast<SparseLu* (*)(int)>(module_symbol("mumps", "make_sparse_lu"));
  lu_.reset(make(static_cast<int>(thread_count())));
  const SparseMatrix pattern = equations.pattern();
  const auto count = static_cast<std::size_t>(pattern.nonZeros());
  forecast_ = lu_->analyse({pattern.outerIndexPtr(), static_cast<std::size_t>(size_) + 1},
                           {pattern.innerIndexPtr(), count});
  forecast_.bytes += bytes_per_entry * static_cast<double>(count);
}

void Factors::require_room() const { require_room(forecast_.bytes, "factorising"); }

void Factors::require_room(double bytes, std::string_view purpose) const {
  if (bytes <= memory_limit_) return;
  throw std::runtime_error(
      fmt::format("not enough memory: {} the matrix of {} unknowns needs about {:.3g} GB, and "
                  "{:.3g} GB are available; use fewer cells, or set the limit with --memory",
                  purpose, size_, bytes / 1e9, memory_limit_ / 1e9));
}

void Factors::factorise(const SparseMatrix& jacobian) {
  if (!jacobian.coeffs().allFinite()) throw StepFailure("a cell has turned inside out");
  const Stopwatch watch;
  if (!lu_->factorise({jacobian.valuePtr(), static_cast<std::size_t>(jacobian.nonZeros())}))
    throw StepFailure("the matrix is singular; the mesh may have too few cells");
  timings_.factorisations.add(watch);
}

Eigen::VectorXd Factors::solve(Eigen::VectorXd right_side) {
  const Stopwatch watch;
  lu_->solve({right_side.data(), static_cast<std::size_t>(size_)});
  timings_.substitutions.add(watch);
  return right_side;
}

}  // namespace fsi_analytic
