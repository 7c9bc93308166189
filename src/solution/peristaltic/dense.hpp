// The little dense linear algebra that the collocation needs. The library must build without Eigen.
#pragma once

#include <algorithm>
#include <complex>
#include <functional>
#include <span>
#include <vector>

namespace fsi_analytic {

/// Second derivatives on a fine grid lose six digits, so the solution is kept in more than double.
using Precise = long double;

/// A matrix, row by row.
template <class T>
struct Dense {
  Dense() = default;
  Dense(std::size_t row_count, std::size_t column_count)
      : rows(row_count), columns(column_count), values(rows * columns) {}
  template <class Other>
  explicit Dense(const Dense<Other>& other)
      : rows(other.rows),
        columns(other.columns),
        values(other.values.begin(), other.values.end()) {}

  T* operator[](std::size_t row) { return values.data() + row * columns; }
  const T* operator[](std::size_t row) const { return values.data() + row * columns; }

  [[nodiscard]] Dense block(std::size_t first_row, std::size_t count) const {
    Dense part(count, columns);
    std::copy_n((*this)[first_row], part.values.size(), part.values.begin());
    return part;
  }

  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<T> values;
};

template <class T>
Dense<T> tabulated(std::size_t rows, std::size_t columns, const auto& entry) {
  Dense<T> matrix(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) matrix[i][j] = entry(i, j);
  }
  return matrix;
}

Dense<double> operator*(const Dense<double>& a, const Dense<double>& b);
Dense<Precise> operator*(const Dense<Precise>& a, const Dense<Precise>& b);
Dense<Precise> inverse_of(Dense<Precise> matrix);

/// The factors of a complex matrix, by Gaussian elimination with partial pivoting.
class ComplexFactors {
 public:
  /// The arguments are the two parts of the matrix's transpose, so that a column is contiguous.
  ComplexFactors(Dense<double> real, Dense<double> imag);
  /// Replaces the two parts of a right-hand side by those of the solution.
  void solve(std::span<double> real, std::span<double> imag) const;

 private:
  /// Subtracts `factor` times some rows of a column from the same rows of a vector.
  void eliminate(std::size_t column, std::size_t first, std::size_t last,
                 std::complex<double> factor, double* real, double* imag) const;

  Dense<double> real_, imag_;
  std::vector<std::size_t> pivots_;
};

using LinearMap = std::function<Dense<double>(const Dense<double>&)>;

/// Solves map(x) = right by GMRES, until the residual has shrunk by `reduction`. If that takes too
/// many steps, it returns the best x so far.
Dense<double> solve_by_gmres(const LinearMap& map, const Dense<double>& right, double reduction);

}  // namespace fsi_analytic
