#include "support/regex.hpp"

#include <gmock/gmock.h>

namespace fsi_analytic {
namespace {

TEST(Regex, MatchTakesTheWholeTextAndSearchAPart) {
  const Regex step("step(-)?([0-9]+)");
  EXPECT_FALSE(step.match("a step12.vtu"));
  EXPECT_THAT(step.match("step-1").value().groups, testing::ElementsAre("step-1", "-", "1"));
  const RegexMatch found = step.search("a step12.vtu").value();
  EXPECT_THAT(found.groups, testing::ElementsAre("step12", "", "12"));
  EXPECT_EQ(found.start, 2U);
  EXPECT_EQ(found.end, 8U);
  EXPECT_FALSE(step.search(std::string_view("step12").substr(0, 4)));
  EXPECT_FALSE(step.search({}));
}

TEST(Regex, LetterCaseCountsUnlessWaived) {
  EXPECT_FALSE(Regex("mm").match("MM"));
  EXPECT_TRUE(Regex("mm", Regex::LetterCase::any).match("MM"));
}

TEST(Regex, ReplacesEveryMatch) {
  EXPECT_EQ(Regex("x([0-9])").replace("x1 y x2", "$&=$1"), "x1=1 y x2=2");
}

}  // namespace
}  // namespace fsi_analytic
