// Which instants count, and with what weight.
#include "run/window.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

TEST(Window, EachInstantWeighsTheTimeSinceTheOneBefore) {
  const double unread = std::nan("");
  struct Row {
    std::vector<double> times;
    TimeOptions options;
    double from;
    std::vector<double> weights;
  };
  const std::vector<Row> rows{
      {{0, 1, 2, 4}, {}, 0, {0, 1, 1, 2}},
      {{1, 2, 3}, {}, 0, {1, 1, 1}},  // The initial data are not written.
      {{5, 6, 7}, {}, 5, {0, 1, 1}},
      {{0, 1, 2, 3}, {.from = 1, .to = 2.000001}, 1, {unread, unread, 1, unread}},
      {{0, 8, 9}, {.from = 7}, 7, {unread, 1, 1}},
      {{0, 1, 2}, {.time = 1}, 1, {unread, 1, unread}}};
  for (const Row& row : rows) {
    const Window window = choose_window(row.times, 0, row.options);
    EXPECT_EQ(window.from, row.from);
    EXPECT_THAT(window.weights, are_near(row.weights));
  }
}

TEST(Window, MustBeCovered) {
  const auto choosing = [](TimeOptions options) {
    return [options] { choose_window({2, 3, 4}, 0, options); };
  };
  EXPECT_THAT(choosing({.to = 6}), refuses_with("does not cover", "from 2 to 4"));
  EXPECT_THAT(choosing({.from = 0}), refuses_with("does not cover"));
  EXPECT_THAT(choosing({.time = 2.4}), refuses_with("the nearest is 2"));
  EXPECT_THAT(choosing({.time = 2, .to = 3}), refuses_with("one kind"));
}

}  // namespace
}  // namespace fsi_analytic
