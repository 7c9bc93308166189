// The levels of a study, and the text of its command.
#include <gtest/gtest.h>

#include "runs.hpp"
#include "study/levels.hpp"
#include "study/placeholders.hpp"

namespace fsi_analytic {
namespace {

std::vector<std::pair<int, std::size_t>> refinements_and_steps(const LevelOptions& options) {
  const LoadedCase loaded = loaded_case({test_case("channel-wave").parameters, {0, 0.5, 1}});
  std::vector<std::pair<int, std::size_t>> sizes;
  for (const LevelSize& level : plan_levels(loaded, {}, options)) {
    EXPECT_EQ(level.times.back(), 1);
    sizes.emplace_back(level.refine, level.times.size() - 1);
  }
  return sizes;
}

TEST(Levels, TheStepShrinksSoThatBothErrorsFallAlike) {
  using Sizes = std::vector<std::pair<int, std::size_t>>;
  EXPECT_EQ(refinements_and_steps({3, 3, 2}), (Sizes{{1, 10}, {2, 28}, {4, 80}}));
  EXPECT_EQ(refinements_and_steps({2, 2, 1}), (Sizes{{1, 32}, {2, 128}}));
  EXPECT_EQ(refinements_and_steps({2, 2, 2, Vary::space}), (Sizes{{1, 20}, {2, 20}}));
  EXPECT_EQ(refinements_and_steps({2, 3, 2, Vary::time}), (Sizes{{2, 10}, {2, 20}}));
  EXPECT_THROW(refinements_and_steps({8, 3, 1}), InputError);
}

TEST(Placeholders, TheShellsOwnBracesStay) {
  EXPECT_EQ(fill_command("awk '{print}' ${dt} {dt} {a,b}", {{"dt", "0.5"}}),
            "awk '{print}' ${dt} 0.5 {a,b}");
  EXPECT_EQ(fill_pattern("{out}/*.vtu", {{"out", "a*"}}), "a\\*/*.vtu");
}

}  // namespace

}  // namespace fsi_analytic
