// The levels of a study, and the text of its command.
#include <gtest/gtest.h>

#include "domain/case_mesh.hpp"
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
  EXPECT_EQ(refinements_and_steps({{}, 3, 2, Vary::time}),
            (Sizes{{4, 10}, {4, 20}, {4, 40}, {4, 80}}));
  EXPECT_EQ(refinements_and_steps({2, 2, 2, Vary::space, true}), (Sizes{{1, 20}, {2, 20}}));
  EXPECT_THROW(refinements_and_steps({8, 3, 1}), InputError);
}

TEST(Levels, InSpaceTheErrorInTimeIsNegligible) {
  // BDF2 errs by 3.3e-4 with 256 steps, and the finest mesh's interpolant by 6.4e-5.
  const auto sizes = refinements_and_steps({3, 3, 2, Vary::space});
  EXPECT_EQ(sizes[0].second, sizes[2].second);
  EXPECT_LT(3.3e-4 * std::pow(256.0 / static_cast<double>(sizes[0].second), 2), 6.4e-5 / 3);
}

TEST(Levels, ThePlanCountsTheCellsAndEveryDefaultTubeFitsAWorkstation) {
  for (const char* preset : {"tube-manufactured", "tube-wave", "tube-aorta",
                             "tube-linear-transient-fluid-transient-solid"}) {
    const LoadedCase loaded = loaded_case(test_case(preset));
    const LevelSize finest = plan_levels(loaded, {.plan = {.order = 2}}, {.time_order = 2}).back();
    const auto cells = static_cast<std::size_t>(
        case_mesh(loaded.model(), finest.mesh, std::nullopt, false).cell_count());
    EXPECT_EQ(finest.cells[0] + finest.cells[1], cells) << preset;
    EXPECT_LE(cells, 4400U) << preset;
  }
}

TEST(Placeholders, TheShellsOwnBracesStay) {
  EXPECT_EQ(fill_command("awk '{print}' ${dt} {dt} {a,b}", {{"dt", "0.5"}}),
            "awk '{print}' ${dt} 0.5 {a,b}");
  EXPECT_EQ(fill_pattern("{out}/*.vtu", {{"out", "a*"}}), "a\\*/*.vtu");
}

}  // namespace

}  // namespace fsi_analytic
