// The factorised Jacobian, with an account of its memory and time.
#pragma once

#include <memory>

#include "solver/equations.hpp"
#include "solver/sparse_lu.hpp"
#include "solver/timings.hpp"

namespace fsi_analytic {

/// A time step that cannot be completed.
struct StepFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Factors {
 public:
  /// Orders the unknowns. The memory limit is in bytes.
  Factors(const Equations& equations, double memory_limit);

  /// With the matrix itself.
  [[nodiscard]] const Forecast& forecast() const { return forecast_; }
  [[nodiscard]] const Timings& timings() const { return timings_; }

  /// Throws if a factorisation would pass the memory limit.
  void require_room() const;

  /// Throws StepFailure if the matrix is singular or not finite.
  void factorise(const SparseMatrix& jacobian);
  [[nodiscard]] Eigen::VectorXd solve(Eigen::VectorXd right_side);

 private:
  void require_room(double bytes, std::string_view purpose) const;

  double memory_limit_;
  Index size_;
  std::unique_ptr<SparseLu> lu_;
  Forecast forecast_;
  Timings timings_;
};

}  // namespace fsi_analytic
