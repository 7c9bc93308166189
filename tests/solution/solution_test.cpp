#include <cmath>
#include <numbers>

#include "helpers.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

const std::string neo_hookean_tube = "tube-neo-hookean-transient-fluid-transient-solid";

TEST(Solution, MovesRigidlyWithItsPlacement) {
  const RegionSolution home = Solution(test_case(neo_hookean_tube).parameters).solid();
  const RegionSolution away =
      Solution(test_case(neo_hookean_tube, {"geometry.origin=[5,-3,2]", "geometry.axis=[2,1,-2]"})
                   .parameters)
          .solid();
  const Tensor rotation{1 / 3., -2 / 3., 2 / 3.,  2 / 3., 2 / 3.,
                        1 / 3., 2 / 3.,  -1 / 3., -2 / 3.};  // Takes z to the axis.
  const Vec3 point{0.5, 0.6, 0.25};
  const Vec3 normal{0.6, 0, 0.8};
  const Vec3 moved = Vec3{5, -3, 2} + rotation * point;
  EXPECT_NEAR(away.pressure(moved, 0.3), home.pressure(point, 0.3), 1e-14);
  EXPECT_LT(norm(away.displacement(moved, 0.3) - rotation * home.displacement(point, 0.3)), 1e-14);
  EXPECT_LT(norm(away.traction(moved, rotation * normal, 0.3) -
                 rotation * home.traction(point, normal, 0.3)),
            1e-14);
}

TEST(Solution, EachStressFormHasItsOwnPressureAndTheSameStress) {
  const Solution solution(test_case(neo_hookean_tube).parameters);
  const Vec3 point{0.8, 0, 0.25};
  const double mu = solution.parameters().solid.shear_modulus;
  const double slope = solution.solid().displacement_gradient(point, 0.3)[6];
  const double radial_stress =
      solution.solid().stress(point, 0.3)[0];  // There B is 1, and its trace 3 + slope².
  const auto pressure = [&](StressForm form) {
    return solution.solid({.stress_form = form}).pressure(point, 0.3);
  };
  EXPECT_NEAR(radial_stress, mu * (1 - (3 + slope * slope) / 3) - pressure(StressForm::deviatoric),
              1e-15);
  EXPECT_NEAR(radial_stress, -pressure(StressForm::b_minus_i), 1e-15);
  EXPECT_NEAR(radial_stress, mu - pressure(StressForm::b), 1e-15);
}

TEST(Solution, ContinuesSmoothlyJustOutsideARegionAndRefusesFarOutside) {
  const Solution solution(test_case("channel-linear-static-fluid-static-solid").parameters);
  const auto speed = [&](double y) { return solution.fluid().velocity({0.5, y, 0}, 0)[0]; };
  EXPECT_NEAR(speed(1.01), (1 - 1.01 * 1.01) / (2 * 0.01),
              1e-13);  // Poiseuille, with the wall at rest at t = 0.
  EXPECT_THAT([&] { speed(50); }, refuses_with("outside the fluid"));
  EXPECT_THAT([&] { speed(std::nan("")); }, refuses_with("not finite"));
}

TEST(Solution, RefusesResonanceAndWarnsNearIt) {
  // A quarter of a shear wave across the wall.
  const double resonant = 4 * (1.2 - 1.0) * std::sqrt(1 / 0.1);
  Parameters parameters = test_case("channel-linear-static-fluid-transient-solid").parameters;
  const auto with_period = [&](double period) {
    parameters.pressure_gradient.period = period;
    return Solution(parameters);
  };
  EXPECT_THAT([&] { with_period(resonant); }, refuses_with("resonan", "2.5298"));
  EXPECT_THAT(with_period(1.001 * resonant).warnings(),
              testing::ElementsAre(testing::HasSubstr("2.5298")));
  EXPECT_THAT(with_period(1.5 * resonant).warnings(), testing::IsEmpty());
  parameters.fluid.transient = true;  // Which damps it.
  EXPECT_THAT(with_period(resonant).warnings(), testing::IsEmpty());
}

}  // namespace
}  // namespace fsi_analytic
