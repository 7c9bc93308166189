#include "diagnosis/bounded_minimum.hpp"

#include <random>

#include "dense_inverse.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

/// The problem of minimising |r + A x|² = x·G x + 2 b·x + |r|² within bounds.
struct BoundedProblem {
  [[nodiscard]] double value(const std::vector<double>& x) const {
    const std::vector<double> product = dense_product(gram, x);
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] * (product[i] + 2 * b[i]);
    return sum;
  }

  [[nodiscard]] bool allows(const std::vector<double>& x) const {
    return std::ranges::equal(x, bounds, [](double entry, const Range& range) {
      return entry >= range.low - 1e-12 && entry <= range.high + 1e-12;
    });
  }

  /// Tries all 3ⁿ ways in which each unknown is free, on its lower bound, or on its upper one.
  [[nodiscard]] double least_value() const {
    double least = std::numeric_limits<double>::infinity();
    for (int choice = 0; choice < std::pow(3, b.size()); ++choice) {
      DenseRows matrix = gram;
      std::vector<double> right(b.size());
      for (std::size_t i = 0, digits = choice; i < b.size(); ++i, digits /= 3) {
        right[i] = std::array{-b[i], bounds[i].low, bounds[i].high}[digits % 3];
        if (digits % 3 == 0) continue;
        matrix[i].assign(b.size(), 0);
        matrix[i][i] = 1;
      }
      const std::vector<double> x = dense_product(dense_inverse(matrix), right);
      if (allows(x)) least = std::min(least, value(x));
    }
    return least;
  }

  DenseRows gram;
  std::vector<double> b;
  std::vector<Range> bounds;
};

/// A has few rows, so its columns are far from orthogonal, and often dependent.
BoundedProblem random_bounded_problem(std::size_t unknowns, int rows, std::mt19937& generator) {
  const auto draw = [&] { return static_cast<double>(generator()) / std::mt19937::max() * 2 - 1; };
  BoundedProblem problem{DenseRows(unknowns, std::vector<double>(unknowns)),
                         std::vector<double>(unknowns), std::vector<Range>(unknowns)};
  for (Range& range : problem.bounds) {
    range.add(2 * draw());
    range.add(2 * draw());
  }
  for (int row = 0; row < rows; ++row) {
    std::vector<double> a(unknowns);
    std::ranges::generate(a, draw);
    const double r = 2 * draw();
    for (std::size_t i = 0; i < unknowns; ++i) {
      problem.b[i] += a[i] * r;
      for (std::size_t j = 0; j < unknowns; ++j) problem.gram[i][j] += a[i] * a[j];
    }
  }
  return problem;
}

TEST(BoundedMinimum, IsTheLeastOverAllActiveSets) {
  std::mt19937 generator(19);
  for (int trial = 0; trial < 700; ++trial) {
    const BoundedProblem problem = random_bounded_problem(1 + trial % 5, 1 + trial % 7, generator);
    const std::vector<double> x = bounded_minimum(problem.gram, problem.b, problem.bounds);
    ASSERT_TRUE(problem.allows(x)) << trial;
    ASSERT_NEAR(problem.value(x), problem.least_value(), 1e-8) << trial;
  }
}

// Without bounds the minimum is at (4, 3), so the first unknown is farthest outside. But once the
// second is held at 1, the first is best at 4 + 2 (1 - 3) = 0, inside its bounds.
TEST(BoundedMinimum, DoesNotKeepTheUnknownThatIsFarthestOutsideOnItsBound) {
  EXPECT_THAT(bounded_minimum({{1, -2}, {-2, 5}}, {2, -7}, {{-1, 1}, {-1, 1}}),
              are_near({0, 1}, 1e-8));
}

TEST(BoundedMinimum, AnUnknownWithoutEffectStaysNearestToZero) {
  EXPECT_THAT(bounded_minimum({{0, 0, 0}, {0, 0, 0}, {0, 0, 2}}, {0, 0, -1},
                              {{-2, 2}, {0.8, 1.2}, {-2, 2}}),
              are_near({0, 0.8, 0.5}, 1e-8));
}

}  // namespace
}  // namespace fsi_analytic
