// The manufactured and wave families against values of 120 digits, and in both frames.
#include <gtest/gtest.h>
#include <iostream>

#include "helpers.hpp"
#include "solution/model.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

std::vector<double> values_at(const RegionSolution& region, Field field, const Vec3& point,
                              double time) {
  std::vector<double> values(components(field));
  region.evaluate(field, {&point, 1}, time, values);
  return values;
}

TEST(Families, MatchThe120DigitValues) {
  std::map<std::string, Solution> solutions;
  std::map<std::string, std::pair<double, double>> error_and_peak;
  for (const CsvRow& row : test_table("family-values.csv")) {
    const std::string& name = row.at("case");
    if (!solutions.contains(name)) solutions.emplace(name, test_case(name).parameters);
    const auto ours = values_at(
        solutions.at(name).region(row.at("region") == "fluid" ? Region::fluid : Region::solid),
        static_cast<Field>(choose("field", row.at("field"), field_names())),
        {std::stod(row.at("x")), std::stod(row.at("y")), std::stod(row.at("z"))},
        std::stod(row.at("time")));
    const std::vector<std::string> expected = split(row.at("values"), ' ');
    ASSERT_EQ(ours.size(), expected.size());
    auto& [error, peak] = error_and_peak[name + " " + row.at("region") + " " + row.at("field")];
    for (std::size_t i = 0; i < ours.size(); ++i) {
      ASSERT_TRUE(std::isfinite(ours[i]));
      error = std::max(error, std::abs(ours[i] - std::stod(expected[i])));
      peak = std::max(peak, std::abs(std::stod(expected[i])));
    }
  }
  double worst = 0;
  for (const auto& [field, sizes] : error_and_peak) {
    EXPECT_LE(sizes.first, 1e-12 * sizes.second) << field;
    worst = std::fmax(worst, sizes.first / sizes.second);
  }
  EXPECT_EQ(solutions.size(), 22U);
  std::cout << "worst error over peak: " << worst << "\n";
}

TEST(Manufactured, BothFramesDescribeOneMotion) {
  for (const std::string shape : {"channel", "tube"}) {
    const Solution solution(test_case(shape + "-manufactured-neo-hookean-log",
                                      {"manufactured.amplitude=0.5", "geometry.axis=[3,4,0]",
                                       "geometry.origin=[3,-1,2]"})
                                .parameters);
    for (const auto& [region, s] :
         {std::pair(Region::fluid, 0.0), {Region::fluid, -0.3}, {Region::solid, 0.6}}) {
      const RegionSolution undeformed = solution.region(region);
      const RegionSolution deformed = solution.region(region, {.frame = Frame::current});
      const Vec3 origin = solution.model().placement.point(s, 0.7);
      const Vec3 x = origin + undeformed.displacement(origin, 0.45);
      for (const Field field :
           {Field::velocity, Field::displacement, Field::pressure, Field::acceleration,
            Field::stress, Field::piola_stress, Field::body_force})
        EXPECT_THAT(values_at(deformed, field, x, 0.45),
                    are_near(values_at(undeformed, field, origin, 0.45), 1e-11));
      // The chain rule, along one direction
      const Vec3 step{0.3, -0.5, 0.8};
      const Vec3 moved = step + undeformed.displacement_gradient(origin, 0.45) * step;
      EXPECT_LT(norm(deformed.velocity_gradient(x, 0.45) * moved -
                     undeformed.velocity_gradient(origin, 0.45) * step),
                1e-12);
      EXPECT_LT(norm(deformed.displacement_gradient(x, 0.45) * moved - (moved - step)), 1e-13);
      EXPECT_NEAR(dot(deformed.pressure_gradient(x, 0.45), moved),
                  dot(undeformed.pressure_gradient(origin, 0.45), step), 1e-12);
    }
  }
}

TEST(Manufactured, StartsFromRest) {
  const Solution solution(test_case("tube-manufactured-st-venant-kirchhoff").parameters);
  for (const Region region : both_regions) {
    for (std::size_t field = 0; field < field_names().size(); ++field)
      EXPECT_THAT(values_at(solution.region(region), static_cast<Field>(field), {0.3, 0.4, 0.7}, 0),
                  testing::Each(0.0));
  }
}

TEST(Manufactured, ImpossibleCombinationsAreRefusedWithTheFix) {
  const auto with = [](const std::string& change) {
    return
        [change] { Solution(test_case("channel-manufactured-small-strain", {change}).parameters); };
  };
  EXPECT_THAT(with("solid.law=linear"), refuses_with("small-strain"));
  EXPECT_THAT(with("solid.law=neo-hookean"), refuses_with("neo-hookean-log"));
  EXPECT_THAT(with("solid.poisson_ratio=null"), refuses_with("below 0.5"));
  EXPECT_THAT(with("solid.volumetric=log"), refuses_with("neo-hookean-split"));
  EXPECT_THAT(with("solid.youngs_modulus=2"), refuses_with("shear_modulus=null"));
  EXPECT_THAT(with("manufactured.amplitude=0.6"), refuses_with("0 to 0.5"));
  EXPECT_THAT(with(R"(pressure_gradient={"period":1,"amplitude":1})"), refuses_with("one of"));
  EXPECT_THAT(
      Solution(test_case("channel-manufactured-small-strain", {"fluid.viscosity=0.001"}).parameters)
          .warnings(),
      testing::ElementsAre(testing::HasSubstr("fluid.viscosity near 0.159")));
  EXPECT_DOUBLE_EQ(test_case("channel-manufactured-small-strain",
                             {"solid.shear_modulus=null", "solid.youngs_modulus=2.6"})
                       .parameters.solid.shear_modulus,
                   1);
}

}  // namespace

}  // namespace fsi_analytic
