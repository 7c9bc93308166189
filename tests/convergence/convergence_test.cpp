// What kind of study a set of runs is, and the orders that it has.
#include "runs.hpp"

namespace fsi_analytic {
namespace {

/// Each run has a pair of h and dt, and the error h³ + dt.
Convergence of_sizes(const std::vector<std::pair<double, double>>& sizes,
                     std::optional<Abscissa> against = {}) {
  Runs runs;
  for (const auto& [h, dt] : sizes) {
    ErrorReport& run = runs.emplace_back(runs_with({h * h * h + dt})[0]);
    run.name = fmt::format("{}-{}", h, dt);
    run.h = run.errors.begin()->second.h = h;
    run.dt = dt;
  }
  return find_convergence(runs, 0, against, 1e-7);
}

TEST(Convergence, TheSizesTellTheKindOfStudy) {
  struct Row {
    std::vector<std::pair<double, double>> sizes;
    std::optional<Abscissa> against;
    StudyKind kind;
    std::vector<double> pairwise;
  };
  const std::vector<std::pair<double, double>> together{{0.4, 0.064}, {0.2, 0.008}, {0.1, 0.001}};
  const std::vector<Row> rows{
      {{{0.4, 1e-9}, {0.2, 1e-9}, {0.1, 1e-9}}, {}, StudyKind::space, {3, 3}},
      {{{1e-3, 0.01}, {1e-3, 0.04}, {1e-3, 0.02}}, {}, StudyKind::time, {1, 1}},
      {together, {}, StudyKind::both, {3, 3}},
      {together, Abscissa::dt, StudyKind::both, {1, 1}},
      {{{0.2, 0.2}, {0.2, 0.1}, {1e-3, 0.2}, {1e-3, 0.1}}, Abscissa::dt, StudyKind::grid, {1}}};
  for (const Row& row : rows) {
    const Convergence study = of_sizes(row.sizes, row.against);
    EXPECT_EQ(study.kind, row.kind);
    EXPECT_THAT(study.curves[0].pairwise, are_near(row.pairwise, 1e-4));
  }
}

TEST(Convergence, ACurveThatLevelsOffIsMarked) {
  std::vector<std::pair<double, double>> sizes(7);
  for (int k = 0; k < 7; ++k) sizes[k] = {std::ldexp(0.8, -k), 1e-5};
  const Convergence study = of_sizes(sizes);
  EXPECT_GT(study.curves[0].fitted, 2.5);
  EXPECT_THAT(study.curves[0].flat, testing::ElementsAre(false, false, false, false, false, true));
  EXPECT_EQ(judged(study.runs, false, {}, {parse_expectation("fluid.velocity=2.5")}).verdict,
            Verdict::failed);
}

TEST(Convergence, TakesAtLeastTwoDifferentRuns) {
  EXPECT_THAT([] { of_sizes({{0.8, 1e-5}, {0.8, 1e-5}}); }, refuses_with("same h"));
  EXPECT_THAT([] { of_sizes({{0.8, 1e-5}}); }, refuses_with("two runs"));
}

}  // namespace
}  // namespace fsi_analytic
