#include "mesh/element/basis.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "support/memo.hpp"

namespace fsi_analytic {
namespace {

using Powers = std::array<int, 3>;
using WideMatrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

/// Whether x^i y^j z^k belongs to the element's space.
bool spans(const Element& element, int i, int j, int k) {
  const int p = element.order;
  const int dimension = element.dimension();
  if ((dimension < 1 && i > 0) || (dimension < 2 && j > 0) || (dimension < 3 && k > 0))
    return false;
  switch (element.shape) {
    case Shape::triangle:
    case Shape::tetrahedron: return i + j + k <= p;
    case Shape::wedge: return i + j <= p && !(element.serendipity && i + j == 2 && k == 2);
    case Shape::pyramid: return i <= k && j <= k && i + j < 4;  // Here k is the total degree.
    default: return !element.serendipity || i / 2 + j / 2 + k / 2 <= 1;
  }
}

std::vector<Powers> monomials(const Element& element) {
  std::vector<Powers> result;
  for (int i = 0; i <= element.order; ++i) {
    for (int j = 0; j <= element.order; ++j) {
      for (int k = 0; k <= element.order; ++k) {
        if (spans(element, i, j, k))
          result.push_back({i, j, element.shape == Shape::pyramid ? k - i - j : k});
      }
    }
  }
  return result;
}

/// Only a pyramid has negative powers. Their monomials vanish at its apex, where x is 0.
long double power(long double x, int n) {
  if (n < 0) return x == 0 ? 0 : 1 / power(x, -n);
  long double product = 1;
  for (int i = 0; i < n; ++i) product *= x;
  return product;
}

/// A row for each point and a column for each monomial, differentiated along `axis` unless that is
/// -1.
WideMatrix vandermonde(const Element& element, std::span<const Vec3> points, int axis) {
  const auto terms = monomials(element);
  const long double centre = element.shape == Shape::pyramid ? 0 : 0.5;  // For conditioning.
  WideMatrix matrix(points.size(), terms.size());
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
      long double product = 1;
      for (int d = 0; d < 3; ++d) {
        const long double x = 2 * (points[row][d] - centre);
        const int n = terms[column][d];
        product *= d == axis ? 2 * n * power(x, n - 1) : power(x, n);
      }
      matrix(row, column) = product;
    }
  }
  return matrix;
}

const WideMatrix& basis_coefficients(const Element& element) {
  static Memo<const Element*, WideMatrix> known;
  return known.get(&element, [&]() -> WideMatrix {
    return vandermonde(element, element.nodes, -1).partialPivLu().inverse();
  });
}

}  // namespace

Tabulation tabulate(const Element& element, std::span<const Vec3> points) {
  const WideMatrix& coefficients = basis_coefficients(element);
  const auto table = [&](int axis) {
    const WideMatrix product = vandermonde(element, points, axis).lazyProduct(coefficients);
    return std::vector<double>(product.data(), product.data() + product.size());
  };
  return {element.nodes.size(), points.size(), table(-1), {table(0), table(1), table(2)}};
}

const Tabulation& corner_weights(const Element& element) {
  static Memo<const Element*, Tabulation> known;
  return known.get(&element,
                   [&] { return tabulate(complete_element(element.shape, 1), element.nodes); });
}

}  // namespace fsi_analytic
