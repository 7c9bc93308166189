// Dense linear algebra for the tests, which would compile far more slowly with Eigen.
#pragma once

#include <cmath>
#include <numeric>
#include <vector>

namespace fsi_analytic {

using DenseRows = std::vector<std::vector<double>>;

/// Inverts a matrix by Gauss-Jordan elimination with partial pivoting.
inline DenseRows dense_inverse(DenseRows a) {
  const std::size_t n = a.size();
  for (std::size_t i = 0; i < n; ++i) {
    a[i].resize(2 * n);
    a[i][n + i] = 1;
  }
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::abs(a[i][k]) > std::abs(a[k][k])) a[i].swap(a[k]);
    }
    const double pivot = a[k][k];
    for (double& entry : a[k]) entry /= pivot;
    for (std::size_t i = 0; i < n; ++i) {
      const double multiple = i == k ? 0 : a[i][k];
      for (std::size_t j = k; j < 2 * n && multiple != 0; ++j) a[i][j] -= multiple * a[k][j];
    }
  }
  for (std::vector<double>& row : a) row.erase(row.begin(), row.begin() + std::ssize(a));
  return a;
}

inline std::vector<double> dense_product(const DenseRows& a, const std::vector<double>& x) {
  std::vector<double> product;
  for (const std::vector<double>& row : a)
    product.push_back(std::inner_product(row.begin(), row.end(), x.begin(), 0.0));
  return product;
}

}  // namespace fsi_analytic
