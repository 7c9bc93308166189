// The manufactured and wave families against values of 120 digits, and in both frames.
#include <gtest/gtest.h>

#include "helpers.hpp"
#include "reference_values.hpp"
#include "solution/model.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

TEST(Families, MatchThe120DigitValues) {
  expect_reference_values("family-values.csv", 22, 1e-12,
                          [](const std::string& name) { return test_case(name); });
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
