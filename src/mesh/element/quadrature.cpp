#include "mesh/element/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <map>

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

/// The points with these barycentric coordinates in any order, each of this weight.
struct Orbit {
  std::array<double, 4> coordinates;
  double weight;
};

/// By n. From Witherden and Vincent, "On the identification of symmetric quadrature rules for
/// finite element methods".
const std::map<int, std::vector<Orbit>>& tetrahedron_orbits() {
  static const std::map<int, std::vector<Orbit>> orbits{
      {4,
       {{{0.25, 0.25, 0.25, 0.25}, 0.015914214910688475},
        {{0.3157011497782028, 0.3157011497782028, 0.3157011497782028, 0.0528965506653916},
         0.007054930201661171},
        {{0.05048982259839637, 0.05048982259839637, 0.44951017740160365, 0.44951017740160365},
         0.005316154638809596},
        {{0.18883383102600104, 0.18883383102600104, 0.5751716375870001, 0.047160700360997884},
         0.006201188454722437},
        {{0.021265472541483248, 0.021265472541483248, 0.8108302410985485, 0.14663881381848495},
         0.0013517951383172236}}},
      {5,
       {{{0.25, 0.25, 0.25, 0.25}, 0.00966842481874671},
        {{6.198169944546509e-10, 6.198169944546509e-10, 6.198169944546509e-10, 0.999999998140549},
         1.0719880293209398e-05},
        {{0.1607745353952616, 0.1607745353952616, 0.1607745353952616, 0.5176763938142153},
         0.0038622230770709097},
        {{0.32227652182142097, 0.32227652182142097, 0.32227652182142097, 0.03317043453573708},
         0.004927152055904881},
        {{0.045108918345413584, 0.045108918345413584, 0.045108918345413584, 0.8646732449637593},
         0.0013439966632693638},
        {{0.11229654600437605, 0.11229654600437605, 0.38770345399562395, 0.38770345399562395},
         0.006355680017283745},
        {{0.4588714487524593, 0.4588714487524593, 0.002554579233041331, 0.07970252326204012},
         0.0013974036997164254},
        {{0.03377587068533858, 0.03377587068533858, 0.7183503264420745, 0.21409793218724835},
         0.0017057598921242213},
        {{0.1836413698099279, 0.1836413698099279, 0.03441591057817527, 0.5983013498019689},
         0.003420819327998023}}}};
  return orbits;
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

Rule compact_rule(Shape shape, int n) {
  if (shape != Shape::tetrahedron || !tetrahedron_orbits().contains(n)) return gauss_rule(shape, n);
  Rule rule;
  for (auto [x, weight] : tetrahedron_orbits().at(n)) {
    std::ranges::sort(x);
    do {
      rule.points.push_back({x[0], x[1], x[2]});
      rule.weights.push_back(weight);
    } while (std::ranges::next_permutation(x).found);
  }
  return rule;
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
