// Faults planted in the fields must show in the right equation, and in no unrelated one.
#include "inspect/residuals.hpp"

#include <fmt/format.h>
#include <random>
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

using Fault = std::function<void(Region, Field, const Vec3&, Tensor&)>;

const std::string tube_to_spoil = "tube-neo-hookean-transient-fluid-transient-solid";

Solution solution_of(const std::string& preset, const std::vector<std::string>& overrides = {}) {
  return Solution(test_case(preset, overrides).parameters);
}

std::vector<std::string> failing(const Solution& solution, const FieldFunction& fields) {
  std::vector<std::string> equations;
  for (const Residual& residual : residuals(solution.model(), fields)) {
    if (!residual.passed()) equations.push_back(residual.equation);
  }
  return equations;
}

std::vector<std::string> failing_with(const Solution& solution, const Fault& fault) {
  return failing(solution,
                 [&, sound = public_fields(solution)](Region region, Frame frame, Field field,
                                                      const Vec3& point, double time) {
                   Tensor values = sound(region, frame, field, point, time);
                   fault(region, field, point, values);
                   return values;
                 });
}

/// The parameter multiplies a preset's amplitude. A fault must show however small the fields are.
class ResidualsAtAmplitude : public testing::TestWithParam<double> {
 protected:
  static Solution scaled(const std::string& preset, const std::string& drive, double amplitude) {
    return solution_of(preset, {fmt::format("{}.amplitude={}", drive, amplitude * GetParam())});
  }

  static Solution tube() { return scaled(tube_to_spoil, "pressure_gradient", 1); }
};

INSTANTIATE_TEST_SUITE_P(Residuals, ResidualsAtAmplitude, testing::Values(1, 1e-12));

TEST_P(ResidualsAtAmplitude, ADensityOffByOneInAHundredThousandShowsInItsRegionsMomentum) {
  for (const Solution& solution : {tube(), scaled("tube-wave-artery", "wave", 1)}) {
    for (const Region region : {Region::fluid, Region::solid}) {
      Parameters wrong = solution.parameters();
      (region == Region::fluid ? wrong.fluid.density : wrong.solid.density) *= 1 + 1e-5;
      EXPECT_THAT(
          failing(solution, public_fields(Solution(wrong))),
          testing::ElementsAre(region == Region::fluid ? "fluid momentum" : "solid momentum"));
    }
  }
}

TEST(Residuals, RandomPeristalticCasesPassAndAWrongConstantShows) {
  std::mt19937 random(22);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  const auto draw = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(random() % 1001) / 1000);
  };
  const std::vector<std::string> walls{
      R"("neo-hookean", "shear_modulus": 12)",
      R"("neo-hookean-log", "shear_modulus": 12, "poisson_ratio": 0.45)",
      R"("neo-hookean-split", "shear_modulus": 12, "poisson_ratio": 0.2, "volumetric": "log")",
      R"("small-strain", "shear_modulus": 12, "poisson_ratio": 0)",
      R"-("hyperelastic", "energy": "5*(I1 - 3) + 2*(I2 - 3) + 3*(I1 - 3)^2", "incompressible": true)-",
      R"-("hyperelastic", "energy": "-60*log(1 - (I1bar - 3)/10) + 20*(J - 1)^2")-",
      R"-("hyperelastic", "energy": "6*I1bar + 15*log(J)^2 + 3*((I4bar - 1)^2 + (I6bar - 1)^2) + (I4 - 1)*(I6 - 1)", "fibre_angle": 55)-"};
  for (std::size_t i = 0; i < 2 * walls.size(); ++i) {
    std::vector<std::string> changes{
        fmt::format("dimension={}", 2 + i % 2),
        fmt::format(R"(solid={{"density": {}, "transient": {}, "law": {}}})", draw(0.2, 1.5),
                    random() % 4 > 0, walls[i / 2]),
        fmt::format("fluid.transient={}", random() % 4 > 0),
        fmt::format("geometry.outer={}", draw(0.75, 1.2)),
        fmt::format("geometry.axis=[{},{},0]", draw(0.1, 1), draw(-1, 1)),
        fmt::format("peristaltic.wavelength={}", draw(1.5, 2.3)),
        fmt::format("peristaltic.amplitude={}", draw(0.005, 0.04))};
    if (random() % 2 == 0)
      changes.insert(changes.end(),
                     {"fluid.constants=null", fmt::format("fluid.viscosity={}", draw(0.05, 1))});
    SCOPED_TRACE(join(changes, " "));
    const Solution solution = solution_of("channel-peristaltic-carreau", changes);
    for (const Residual& residual : residuals(solution.model(), public_fields(solution)))
      EXPECT_TRUE(residual.passed() && residual.is_resolved())
          << residual.equation << ": " << residual.value << " of " << residual.tolerance;
  }
  const Solution fibres = solution_of("tube-peristaltic-fibres");
  EXPECT_THAT(failing(fibres, public_fields(solution_of("tube-peristaltic-fibres",
                                                        {"solid.constants.k2=2.301"}))),
              testing::Contains("solid stress"));
  EXPECT_THAT(failing(fibres, public_fields(solution_of("tube-peristaltic-fibres",
                                                        {"peristaltic.amplitude=0.060001"}))),
              testing::ElementsAre("motion of the outer wall"));
}

TEST_P(ResidualsAtAmplitude, EachLawIsResolvedAndAWrongModulusShows) {
  for (const std::string law :
       {"neo-hookean", "neo-hookean-log", "neo-hookean-split", "neo-hookean-split-log",
        "neo-hookean-split-simo-taylor", "small-strain", "st-venant-kirchhoff"}) {
    const Solution solution = scaled("channel-manufactured-" + law, "manufactured", 0.1);
    for (const Residual& residual : residuals(solution.model(), public_fields(solution)))
      EXPECT_TRUE(residual.passed() && residual.is_resolved()) << law << " " << residual.equation;
    Parameters wrong = solution.parameters();
    wrong.solid.shear_modulus *= 1 + 1e-7;
    EXPECT_THAT(failing(solution, public_fields(Solution(wrong))),
                testing::Contains("solid stress"))
        << law;
  }
}

TEST(Residuals, RoundingFailsNoBoundaryWhereAFieldIsFarBelowItsPeak) {
  for (const Solution& solution :
       {solution_of("tube-wave", {"fluid.viscosity=1e8"}),
        solution_of("channel-wave", {"fluid.viscosity=1e12"}),
        solution_of(tube_to_spoil, {"solid.density=1.7e-4", "pressure_gradient.period=5.5e-5"}),
        solution_of("channel-wave", {"fluid.viscosity=1e6", "geometry.length=3e4",
                                     "geometry.axis=[1,2,2]", "geometry.transverse=[2,-1,0]"}),
        solution_of(
            "channel-manufactured-neo-hookean-log",
            {"geometry.length=1e6", "geometry.axis=[1,2,2]", "geometry.transverse=[2,-1,0]"})})
    EXPECT_THAT(failing(solution, public_fields(solution)), testing::IsEmpty());
}

TEST(Residuals, RandomManufacturedCasesHold) {
  std::mt19937 random(12);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int i = 0; i < 30; ++i) {
    const auto law = static_cast<Law>(1 + i % 5);
    const double inner = between(0.2, 1.5);
    const Parameters parameters{
        .dimension = 2 + i % 2,
        .geometry = {between(1, 5),
                     inner,
                     inner * between(1.1, 2),
                     {between(-1, 1), 0, 0},
                     Vec3{between(-1, 1), 1, 0}},
        .fluid = {i % 7 != 0, between(0.5, 2), between(0.05, 1)},
        .solid = {law, i % 4 != 0, between(0.5, 2), between(0.3, 3),
                  law == Law::neo_hookean ? 0.5 : between(0, 0.49),
                  static_cast<Volumetric>(law == Law::neo_hookean_split ? i % 3 : 0)},
        .manufactured = Manufactured{between(0.5, 3), i < 10 ? 0.5 : between(0.01, 0.5)}};
    const Solution solution(parameters);
    for (const Residual& residual : residuals(solution.model(), public_fields(solution)))
      EXPECT_TRUE(residual.passed() && residual.is_resolved())
          << i << " " << residual.equation << " " << residual.value << " " << residual.tolerance;
  }
}

TEST(Residuals, RandomWavesHold) {
  std::mt19937 random(14);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::uniform_real_distribution<>()(random));
  };
  for (int i = 0; i < 24; ++i) {
    const bool free = i % 3 == 0;
    const double inner = between(0.2, 1.5);
    const Parameters parameters{
        .dimension = free ? 3 : 2 + i % 2,
        .geometry = {between(1, 5),
                     inner,
                     inner * between(1.05, 2),
                     {between(0.1, 1), 0, 0},
                     Vec3{between(0.1, 1), 1, 0}},
        .fluid = {free || i % 7 != 0, between(0.5, 2), between(1e-3, 1)},
        .solid = {Law::linear, i % 5 != 0, between(0.5, 2),
                  free ? between(1e4, 1e5) : between(1, 100),
                  std::array{0.0, 0.3, 0.4999, 0.5}[i % 4]},
        .wave = Wave{between(0.5, 3), 1e-3, between(0.1, 6),
                     free ? std::nullopt : std::optional(between(0.5, 10))}};
    const Solution solution(parameters);
    for (const Residual& residual : residuals(solution.model(), public_fields(solution)))
      EXPECT_TRUE(residual.passed())
          << i << " " << residual.equation << " " << residual.value << " " << residual.tolerance;
  }
}

TEST_P(ResidualsAtAmplitude, ABodyForceOffByOneInAHundredThousandShows) {
  const Solution solution = scaled("tube-manufactured-neo-hookean-split", "manufactured", 0.1);
  const FieldFunction sound = public_fields(solution);
  const auto spoilt = [&](Region region, Frame frame, Field field, const Vec3& point, double time) {
    Tensor values = sound(region, frame, field, point, time);
    if (field == Field::body_force) values[0] *= 1 + 1e-5;
    return values;
  };
  for (const Residual& residual : residuals(solution.model(), spoilt))
    EXPECT_EQ(residual.passed(), !residual.equation.ends_with("momentum")) << residual.equation;
}

TEST_P(ResidualsAtAmplitude, AWrongConstantOfIntegrationShowsInTheBoundaryConditions) {
  EXPECT_THAT(failing_with(tube(),
                           [](Region region, Field field, const Vec3& /*point*/, Tensor& values) {
                             if (region == Region::fluid && field == Field::velocity)
                               values[2] += 1e-5 * 0.08 * GetParam();
                           }),
              testing::ElementsAre("interface velocity"));
  EXPECT_THAT(failing_with(tube(),
                           [](Region region, Field field, const Vec3& /*point*/, Tensor& values) {
                             if (region == Region::solid && field == Field::displacement)
                               values[2] += 1e-5 * 0.05 * GetParam();
                           }),
              testing::Contains("wall at rest"));
}

// This fault and the next are of second order in the amplitude, so a tiny one leaves nothing to
// see.
TEST(Residuals, ADroppedNonlinearPressureTermShowsInTheSolid) {
  const Solution solution = solution_of(tube_to_spoil);
  const FieldFunction sound = public_fields(solution);
  const auto without_term = [&](Region region, Frame frame, Field field, const Vec3& point,
                                double time) {
    Tensor values = sound(region, frame, field, point, time);
    if (region != Region::solid || field != Field::pressure) return values;
    for (const double slope : sound(region, frame, Field::displacement_gradient, point, time))
      values[0] += 0.1 / 3 * slope * slope;
    return values;
  };
  const auto equations = failing(solution, without_term);
  EXPECT_THAT(equations, testing::IsSupersetOf({"solid momentum", "interface traction"}));
  EXPECT_THAT(equations, testing::Each(testing::Not(testing::StartsWith("fluid"))));
}

TEST(Residuals, ATransposedStressShowsInThatStressAlone) {
  EXPECT_THAT(failing_with(solution_of(tube_to_spoil),
                           [](Region /*region*/, Field field, const Vec3& /*point*/, Tensor& t) {
                             if (field == Field::piola_stress)
                               t = {t[0], t[3], t[6], t[1], t[4], t[7], t[2], t[5], t[8]};
                           }),
              testing::ElementsAre("solid Piola stress"));
}

TEST_P(ResidualsAtAmplitude, StretchingShowsInMassAndVolume) {
  EXPECT_THAT(failing_with(tube(),
                           [](Region /*region*/, Field field, const Vec3& point, Tensor& values) {
                             if (field == Field::velocity || field == Field::displacement)
                               values[1] += 1e-5 * (point[1] + 1) * GetParam();
                           }),
              testing::IsSupersetOf({"fluid mass", "solid J = 1", "symmetry: no flow"}));
}

}  // namespace
}  // namespace fsi_analytic
