// The rule for times, row by row as docs/error.md has it.
#include "results/timeline.hpp"
#include "helpers.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

using Maybe = std::optional<double>;
constexpr Maybe none;

struct FileTimes {
  Maybe number;  ///< In the name
  Maybe stated;  ///< Inside the file
  Maybe named;   ///< The decimal in the name
  Maybe listed;  ///< In an index
};

struct Decision {
  TimeSource source;
  std::vector<double> times;
  Warnings warnings;
};

/// For a case that runs from 1 to 2 in thirds.
Decision decide(const std::vector<FileTimes>& files, const TimeOptions& options) {
  FileSeries series{.name = "run", .time_resolution = 0.01};
  for (const FileTimes& file : files) {
    const auto read = [file](KnownMeshes& /*known*/) {
      Dataset dataset{{Mesh{}}, file.stated};
      dataset.blocks[0].add_cell(CellType::vertex, std::array{0});
      return dataset;
    };
    series.steps.push_back({{"file"}, read, file.listed});
    if (file.number) series.named_numbers.push_back(*file.number);
    if (file.named) series.named_times.push_back(*file.named);
  }
  Decision decision;
  const Timeline timeline(series, files[0].stated, {1, 4.0 / 3, 5.0 / 3, 2}, options,
                          decision.warnings);
  decision.source = timeline.source();
  for (std::size_t i = 0; i < files.size(); ++i)
    decision.times.push_back(timeline.time_of(i, files[i].stated, decision.warnings));
  return decision;
}

TEST(Timeline, TheFirstRuleThatAppliesWins) {
  using enum TimeSource;
  struct Row {
    const char* what;
    std::vector<FileTimes> files;
    TimeOptions options;
    TimeSource source;
    std::vector<double> times;
  };
  const std::vector<Row> rows{
      {"--t0 overrides", {{0, 1.25}, {1, 1.5}}, {.dt = 0.1, .t0 = 5}, steps_from_t0, {5, 5.1}},
      {"--dt does not", {{0, 1.25}, {1, 1.5}}, {.dt = 0.25}, files, {1.25, 1.5}},
      {"every fifth step", {{0, 1.25}, {1, 1.5}}, {.dt = 0.05}, files, {1.25, 1.5}},
      {"an index", {{.listed = 1.1}, {.listed = 1.2}}, {}, files, {1.1, 1.2}},
      {"six digits", {{1, 1.33333}, {2, 1.66667}}, {}, files, {4.0 / 3, 5.0 / 3}},
      {"names", {{.named = 1.25}, {.named = 1.5}}, {}, file_names, {1.25, 1.5}},
      {"cut names", {{.named = 1.12}, {.named = 1.25}}, {.dt = 0.125}, file_names, {1.125, 1.25}},
      {"numbers", {{2}, {4}}, {.dt = 0.1}, steps, {1.2, 1.4}},
      {"zero in every file", {{2, 0}, {4, 0}}, {.dt = 0.1}, steps, {1.2, 1.4}},
      {"numbers for times", {{3, 3}, {4, 4}}, {.dt = 0.1}, steps, {1.3, 1.4}},
      {"an index of numbers",
       {{.listed = 3}, {.listed = 4}},
       {.dt = 0.1, .t0 = 0},
       steps_from_t0,
       {0.3, 0.4}},
      {"one file", {{7}}, {.dt = 0.1, .time = 1.5}, only_instant, {1.5}},
      {"a cell size in one name", {{.named = 0.05}}, {.time = 1.5}, only_instant, {1.5}}};
  for (const Row& row : rows) {
    const Decision decision = decide(row.files, row.options);
    EXPECT_EQ(decision.source, row.source) << row.what;
    EXPECT_THAT(decision.times, are_near(row.times)) << row.what;
  }
}

TEST(Timeline, RefusesWhereNoRuleApplies) {
  EXPECT_THAT([] { decide({{1}, {2}}, {}); }, refuses_with("give --dt"));
  EXPECT_THAT([] { decide({{}}, {}); }, refuses_with("give --time"));
  EXPECT_THAT([] { decide({{1}, {2}}, {.t0 = 0}); }, refuses_with("--t0 needs --dt"));
  EXPECT_THAT([] { decide({{1, 1.25}, {2, 1.5}}, {.dt = 0.1}); }, refuses_with("does not divide"));
  EXPECT_THAT([] { decide({{1, 1.25}, {2, none}, {3, 1.5}}, {}); }, refuses_with("others of run"));
  EXPECT_THAT(
      [] {
        decide({{.named = 1.25}, {.named = 1.55}}, {.dt = 0.25});
      },
      refuses_with("no multiples"));
}

TEST(Timeline, WarnsWhenTheFilesAreOverruled) {
  EXPECT_THAT(decide({{0, 1.25}, {1, 1.5}}, {.dt = 0.1, .t0 = 5}).warnings,
              testing::Contains(testing::HasSubstr("their own are ignored")));
  EXPECT_THAT(decide({{0, 1.25}, {1, 1.5}}, {.dt = 0.25, .t0 = 1.25}).warnings, testing::IsEmpty());
}

TEST(SameTime, AllowsForDigitsButNotForAnotherStep) {
  EXPECT_TRUE(same_time(0.1 + 0.2, 0.3, 0));
  EXPECT_TRUE(same_time(0.333333, 1.0 / 3, std::nan("")));
  EXPECT_FALSE(same_time(0.333333, 1.0 / 3, 0));
  EXPECT_TRUE(same_time(0.1005, 0.1, 0.1));
  EXPECT_FALSE(same_time(1000.001, 1000, 0.001));
}

}  // namespace
}  // namespace fsi_analytic
