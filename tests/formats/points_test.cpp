// No row of a list of points is dropped without a word.
#include <gtest/gtest.h>

#include "formats/csv/points.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

TEST(Points, ASpreadsheetsFailedCellIsNoComment) {
  for (const std::string cell : {"#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "#####"})
    EXPECT_THAT([&] { parse_points("x,y\n0,0\n" + cell + ",1\n"); }, refuses_with("line 3", cell));
  EXPECT_EQ(parse_points("x,y\n#####\n0,0\n# Note!\n#0,1\n1,1\n").points.size(), 2U);
}

TEST(Points, OnlyUnitsMayFollowTheHeader) {
  for (const std::string units : {"m,m,", "[mm],[mm],[-]", "(m),(m),"})
    EXPECT_THAT(parse_points("x,y,region\n" + units + "\n1,2,fluid\n").points,
                testing::ElementsAre(Vec3{1, 2, 0}));
  EXPECT_THAT([] { parse_points("x,y\none,two\n1,2\n"); }, refuses_with("line 2"));
  EXPECT_THAT([] { parse_points("x,y\n1,2\nm,m\n"); }, refuses_with("line 3"));
}

TEST(Points, RowsThatWereSortedAboveTheHeaderAreRefused) {
  EXPECT_THAT([] { parse_points("0,1\nx,y\n1,2\n"); }, refuses_with("line 1 holds a point"));
}

}  // namespace

}  // namespace fsi_analytic
