#include "mesh/element/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "mesh/element/symmetric_rules.hpp"
#include "support/memo.hpp"

namespace fsi_analytic {
namespace {

struct Abscissa {
  double x;
  double weight;
};

/// The Gauss rule for the weight (1 - x)^alpha on [0, 1], from the eigenvalues of the Jacobi
/// polynomials' recurrence matrix (Golub and Welsch).
std::vector<Abscissa> gauss_jacobi(int n, double alpha) {
  Eigen::VectorXd diagonal(n);
  Eigen::VectorXd beside(n - 1);
  for (int k = 0; k < n; ++k) {
    const double m = 2 * k + alpha;
    diagonal[k] = alpha == 0 ? 0 : -alpha * alpha / (m * (m + 2));
    if (k > 0) beside[k - 1] = 2 * k * (k + alpha) / (m * std::sqrt(m * m - 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  std::vector<Abscissa> rule(n);
  for (int k = 0; k < n; ++k) {
    const double first = solver.eigenvectors()(0, k);
    rule[k] = {(1 + solver.eigenvalues()[k]) / 2, first * first / (alpha + 1)};
  }
  return rule;
}

Vec3 collapse(Shape shape, double a, double b, double c) {
  switch (shape) {
    case Shape::triangle:
    case Shape::wedge: return {a * (1 - b), b, c};
    case Shape::tetrahedron: return {a * (1 - b) * (1 - c), b * (1 - c), c};
    case Shape::pyramid: return {(2 * a - 1) * (1 - c), (2 * b - 1) * (1 - c), c - 1};
    default: return {a, b, c};
  }
}

/// Makes a rule for the wedge from one for its triangle, with n Gauss points along its height.
Rule extruded(const Rule& base, int n) {
  Rule rule;
  for (const Abscissa& height : gauss_jacobi(n, 0)) {
    for (std::size_t i = 0; i < base.points.size(); ++i) {
      rule.points.push_back({base.points[i][0], base.points[i][1], height.x});
      rule.weights.push_back(base.weights[i] * height.weight);
    }
  }
  return rule;
}

}  // namespace

Rule gauss_rule(Shape shape, int n) {
  const auto along = [&](int axis, double alpha) {
    return axis < reference_cell(shape).dimension ? gauss_jacobi(n, alpha)
                                                  : std::vector<Abscissa>{{0, 1}};
  };
  const bool triangular =
      shape == Shape::triangle || shape == Shape::wedge || shape == Shape::tetrahedron;
  const bool pointed = shape == Shape::tetrahedron || shape == Shape::pyramid;
  const auto first = along(0, 0);
  const auto second = along(1, triangular ? 1 : 0);
  Rule rule;
  for (const Abscissa& c : along(2, pointed ? 2 : 0)) {
    for (const Abscissa& b : second) {
      for (const Abscissa& a : first) {
        rule.points.push_back(collapse(shape, a.x, b.x, c.x));
        rule.weights.push_back((shape == Shape::pyramid ? 4 : 1) * a.weight * b.weight * c.weight);
      }
    }
  }
  return rule;
}

Rule compact_rule(Shape shape, int degree) {
  const int n = degree / 2 + 1;
  const Rule product = gauss_rule(shape, n);
  std::optional<Rule> rule =
      symmetric_rule(shape == Shape::wedge ? Shape::triangle : shape, degree);
  if (rule && shape == Shape::wedge) rule = extruded(*rule, n);
  return rule && rule->points.size() <= product.points.size() ? *rule : product;
}

const Quadrature& quadrature(const Element& element, int n) {
  static Memo<std::pair<const Element*, int>, Quadrature> known;
  // Meshes hold long runs of one type, and this spares the table's lock.
  thread_local std::pair<const Element*, int> last_key;
  thread_local const Quadrature* last = nullptr;
  if (last_key == std::pair(&element, n)) return *last;
  last = &known.get({&element, n}, [&] {
    const Rule rule = gauss_rule(element.shape, n);
    return Quadrature{rule, tabulate(element, rule.points)};
  });
  last_key = {&element, n};
  return *last;
}

}  // namespace fsi_analytic
