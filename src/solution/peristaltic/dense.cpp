#include "solution/peristaltic/dense.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

FSI_ANALYTIC_VECTORISED
void add_multiple(double* __restrict sum, double factor, const double* __restrict terms,
                  std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) sum[i] += factor * terms[i];
}

FSI_ANALYTIC_VECTORISED
void multiply(const Dense<double>& a, const Dense<double>& b, Dense<double>& product) {
  const std::size_t columns = b.columns;
  for (std::size_t i = 0; i < a.rows; ++i) {
    double* __restrict row = product[i];
    for (std::size_t k = 0; k < a.columns; ++k) {
      const double factor = a[i][k];
      const double* __restrict terms = b[k];
      for (std::size_t j = 0; j < columns; ++j) row[j] += factor * terms[j];
    }
  }
}

double inner_product_of(const Dense<double>& a, const Dense<double>& b) {
  return std::transform_reduce(a.values.begin(), a.values.end(), b.values.begin(), 0.0);
}

}  // namespace

Dense<double> operator*(const Dense<double>& a, const Dense<double>& b) {
  Dense<double> product(a.rows, b.columns);
  multiply(a, b, product);
  return product;
}

Dense<Precise> operator*(const Dense<Precise>& a, const Dense<Precise>& b) {
  return tabulated<Precise>(a.rows, b.columns, [&](std::size_t i, std::size_t j) {
    Precise sum = 0;
    for (std::size_t k = 0; k < a.columns; ++k) sum += a[i][k] * b[k][j];
    return sum;
  });
}

Dense<Precise> inverse_of(Dense<Precise> matrix) {
  const std::size_t n = matrix.rows;
  auto inverse =
      tabulated<Precise>(n, n, [](std::size_t i, std::size_t j) { return i == j ? 1 : 0; });
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k; i < n; ++i)
      best = std::abs(matrix[i][k]) > std::abs(matrix[best][k]) ? i : best;
    const Precise pivot = matrix[best][k];
    for (Dense<Precise>* side : {&matrix, &inverse}) {
      for (std::size_t j = 0; j < n; ++j) {
        std::swap((*side)[k][j], (*side)[best][j]);
        (*side)[k][j] /= pivot;
      }
    }
    for (std::size_t i = 0; i < n; ++i) {
      const Precise factor = i == k ? 0 : matrix[i][k];
      for (std::size_t j = 0; j < n; ++j) {
        matrix[i][j] -= factor * matrix[k][j];
        inverse[i][j] -= factor * inverse[k][j];
      }
    }
  }
  return inverse;
}

FSI_ANALYTIC_VECTORISED
void ComplexFactors::eliminate(std::size_t column, std::size_t first, std::size_t last,
                               std::complex<double> factor, double* real, double* imag) const {
  if (factor == 0.0) return;  // The two regions hardly touch, so this is common.
  const double* const x = real_[column];
  const double* const y = imag_[column];
  FSI_ANALYTIC_INDEPENDENT
  for (std::size_t i = first; i < last; ++i) {
    real[i] -= factor.real() * x[i] - factor.imag() * y[i];
    imag[i] -= factor.real() * y[i] + factor.imag() * x[i];
  }
}

// The diagonal keeps the reciprocal of each pivot. Below it stands the pivot's column, undivided.
ComplexFactors::ComplexFactors(Dense<double> real, Dense<double> imag)
    : real_(std::move(real)), imag_(std::move(imag)) {
  const std::size_t n = real_.rows;
  const auto entry = [&](std::size_t column, std::size_t row) {
    return std::complex(real_[column][row], imag_[column][row]);
  };
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k; i < n; ++i)
      best = std::norm(entry(k, i)) > std::norm(entry(k, best)) ? i : best;
    pivots_.push_back(best);
    const std::complex<double> reciprocal = 1.0 / entry(k, best);
    for (std::size_t j = k; j < n; ++j) {
      std::swap(real_[j][k], real_[j][best]);
      std::swap(imag_[j][k], imag_[j][best]);
      if (j > k) eliminate(k, k + 1, n, entry(j, k) * reciprocal, real_[j], imag_[j]);
    }
    real_[k][k] = reciprocal.real();
    imag_[k][k] = reciprocal.imag();
  }
}

void ComplexFactors::solve(std::span<double> real, std::span<double> imag) const {
  const std::size_t n = real_.rows;
  const auto over_pivot = [&](std::size_t k) {
    return std::complex(real[k], imag[k]) * std::complex(real_[k][k], imag_[k][k]);
  };
  for (std::size_t k = 0; k < n; ++k) {
    std::swap(real[k], real[pivots_[k]]);
    std::swap(imag[k], imag[pivots_[k]]);
    eliminate(k, k + 1, n, over_pivot(k), real.data(), imag.data());
  }
  for (std::size_t k = n; k-- > 0;) {
    const std::complex<double> x = over_pivot(k);
    eliminate(k, 0, k, x, real.data(), imag.data());
    real[k] = x.real();
    imag[k] = x.imag();
  }
}

// Arnoldi's method builds an orthonormal basis, and Givens' rotations keep its least-squares
// problem triangular (Saad and Schultz, 1986).
Dense<double> solve_by_gmres(const LinearMap& map, const Dense<double>& right, double reduction) {
  constexpr std::size_t most_steps = 120;
  const std::size_t size = right.values.size();
  const double initial = std::sqrt(inner_product_of(right, right));
  std::vector<Dense<double>> basis;
  std::vector<std::vector<double>> triangle;
  std::vector<std::array<double, 2>> rotations;
  std::vector<double> rotated{initial};
  Dense<double> next = right;
  for (double length = initial;
       std::abs(rotated.back()) > reduction * initial && basis.size() < most_steps;) {
    for (double& value : next.values) value /= length;
    next = map(basis.emplace_back(std::move(next)));
    std::vector<double>& column = triangle.emplace_back();
    for (const Dense<double>& vector : basis) {
      column.push_back(inner_product_of(next, vector));
      add_multiple(next[0], -column.back(), vector[0], size);
    }
    length = std::sqrt(inner_product_of(next, next));
    for (std::size_t i = 0; i < rotations.size(); ++i) {
      const auto [c, s] = rotations[i];
      column[i + 1] =
          c * column[i + 1] - s * std::exchange(column[i], c * column[i] + s * column[i + 1]);
    }
    const double diagonal = std::hypot(column.back(), length);
    const auto [c, s] =
        rotations.emplace_back(std::array{column.back() / diagonal, length / diagonal});
    column.back() = diagonal;
    const double last = rotated.back();
    rotated.back() = c * last;
    rotated.push_back(-s * last);
  }
  Dense<double> solution(right.rows, right.columns);
  for (std::size_t k = basis.size(); k-- > 0;) {
    const double share = rotated[k] / triangle[k][k];
    add_multiple(rotated.data(), -share, triangle[k].data(), k);
    add_multiple(solution[0], share, basis[k][0], size);
  }
  return solution;
}

}  // namespace fsi_analytic
