// All that we need of a sparse direct solver. modules/mumps.cpp implements it.
#pragma once

#include <span>

namespace fsi_analytic {

/// What one factorisation will take.
struct Forecast {
  double bytes = 0;
  double operations = 0;
};

class SparseLu {
 public:
  virtual ~SparseLu() = default;

  /// Orders the unknowns of a square matrix in compressed rows. Call it once, before the others.
  virtual Forecast analyse(std::span<const int> row_starts, std::span<const int> columns) = 0;

  /// The values are in the order of `columns`. False if the matrix is singular.
  [[nodiscard]] virtual bool factorise(std::span<const double> values) = 0;

  /// Replaces a right-hand side by the solution.
  virtual void solve(std::span<double> vector) = 0;
};

}  // namespace fsi_analytic
