// The peristaltic family against an independent solution, and against itself in other forms.

#include "helpers.hpp"
#include "reference_values.hpp"
#include "solution/model.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

TEST(Peristaltic, MatchesTheReferenceValues) {
  expect_reference_values("peristaltic/values.csv", 7, 1e-10, [](const std::string& name) {
    return load_case(test_data("peristaltic/" + name + ".json"));
  });
}

TEST(Peristaltic, TheFieldsThatTheNormsTakeTogetherKeepEightDigits) {
  using enum Field;
  const auto fields = {velocity, pressure, velocity_gradient, pressure_gradient};
  for (const char* name : {"channel-peristaltic-carreau", "tube-peristaltic-fibres"}) {
    const Solution solution(test_case(name).parameters);
    const Geometry& geometry = solution.parameters().geometry;
    for (const Region region : both_regions) {
      const Range span = region == Region::fluid ? Range{0, geometry.inner}
                                                 : Range{geometry.inner, geometry.outer};
      std::vector<Vec3> points(PointBlock::capacity - 1);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const double place = static_cast<double>(i) / static_cast<double>(points.size() - 1);
        points[i] = (span.low + place * span.width()) * solution.model().placement.transverse +
                    37 * place * solution.model().placement.axis;
      }
      const auto instant = solution.model().at(region, 0.3);
      PointBlock block;
      block.set_points(points);
      instant->fill(fields, block);
      for (const Field field : fields) {
        const std::size_t width = components(field);
        std::vector<double> alone(width * points.size());
        instant->evaluate(field, points, alone);
        const double peak = std::abs(std::ranges::max(alone, {}, [](double x) { return x * x; }));
        for (std::size_t i = 0; i < alone.size(); ++i)
          ASSERT_NEAR(block[field][i % width][i / width], alone[i], 1e-8 * peak) << name;
      }
    }
  }
}

TEST(Peristaltic, ABuiltInLawGivesTheSameSolutionAsItsFormula) {
  // With mu = 14 and a Poisson ratio of 0.3, lambda is 21 and the bulk modulus 91/3.
  const std::string split_law = R"("neo-hookean-split", "poisson_ratio": 0.3, "volumetric": )";
  for (const auto& [law, energy] : std::vector<std::pair<std::string, std::string>>{
           {R"("neo-hookean")", R"-("7*(I1 - 3)", "incompressible": true)-"},
           {R"("neo-hookean-log", "poisson_ratio": 0.3)",
            R"("7*(I1 - 3) - 14*log(J) + 21/2*ln(J)**2")"},
           {split_law + R"("quadratic")", R"("7*(I1bar - 3) + 91/6*(J - 1)^2")"},
           {split_law + R"("simo-taylor")", R"-("7*(I1bar - 3) + 91/12*(J^2 - 1 - 2*log(J))")-"},
           {split_law + R"("log")", R"("7*(I1bar - 3) + 91/6*log(J)^2")"},
           {R"("st-venant-kirchhoff", "poisson_ratio": 0.3)",
            R"-("21/8*(I1 - 3)^2 + 14/4*(I1^2 - 2*I2 - 2*I1 + 3)")-"}}) {
    SCOPED_TRACE(law);
    const auto solved = [](const std::string& solid) {
      return Solution(
          test_case("tube-peristaltic", {R"(solid={"density": 1.7, "law": )" + solid + "}"})
              .parameters);
    };
    const Solution built_in = solved(law + R"(, "shear_modulus": 14)");
    const Solution typed = solved(R"("hyperelastic", "energy": )" + energy);
    EXPECT_NEAR(typed.parameters().solid.shear_modulus, 14, 1e-12);
    for (const auto& [region, s] : {std::pair(Region::fluid, 0.4), {Region::solid, 0.7}}) {
      for (const Field field : {Field::velocity, Field::pressure, Field::stress})
        EXPECT_THAT(values_at(typed.region(region), field, {s, 0, 0.3}, 0.2),
                    are_near(values_at(built_in.region(region), field, {s, 0, 0.3}, 0.2), 1e-11));
    }
  }
}

TEST(Peristaltic, BothFramesDescribeOneMotion) {
  for (const std::string shape : {"channel", "tube"}) {
    const Solution solution(
        test_case(shape + "-peristaltic", {"geometry.axis=[3,4,0]", "geometry.origin=[3,-1,2]"})
            .parameters);
    for (const auto& [region, s] : {std::pair(Region::fluid, 0.0),
                                    {Region::fluid, -0.55},
                                    {Region::solid, 0.55},
                                    {Region::solid, -0.9}}) {
      const RegionSolution undeformed = solution.region(region);
      const RegionSolution deformed = solution.region(region, {.frame = Frame::current});
      const Vec3 origin = solution.model().placement.point(s, -7.3);
      const Vec3 x = origin + undeformed.displacement(origin, 0.45);
      for (const Field field : {Field::velocity, Field::displacement, Field::pressure,
                                Field::acceleration, Field::stress, Field::piola_stress})
        EXPECT_THAT(values_at(deformed, field, x, 0.45),
                    are_near(values_at(undeformed, field, origin, 0.45), 1e-11));
      const Vec3 step{0.3, -0.5, 0.8};
      const Vec3 moved = step + undeformed.displacement_gradient(origin, 0.45) * step;
      EXPECT_LT(norm(deformed.velocity_gradient(x, 0.45) * moved -
                     undeformed.velocity_gradient(origin, 0.45) * step),
                1e-11);
      EXPECT_LT(norm(deformed.displacement_gradient(x, 0.45) * moved - (moved - step)), 1e-11);
      EXPECT_NEAR(dot(deformed.pressure_gradient(x, 0.45), moved),
                  dot(undeformed.pressure_gradient(origin, 0.45), step), 1e-10);
    }
  }
}

TEST(Peristaltic, ThePressureOnTheAxisHasTheMeanZero) {
  const Solution solution(test_case("tube-peristaltic-fibres").parameters);
  double sum = 0;
  for (int i = 0; i < 100; ++i)
    sum += solution.fluid({.frame = Frame::current}).pressure({0, 0, 0.022 * i}, 0.3);
  EXPECT_NEAR(sum / 100, 0, 1e-12);
}

TEST(Peristaltic, WhatCannotBeSolvedIsRefusedWithASettingThatWorks) {
  std::vector<std::string> changes{"peristaltic.amplitude=0.4"};
  try {
    const Solution solution(test_case("channel-peristaltic", changes).parameters);
    FAIL() << "it reached " << *solution.model().family->accuracy();
  } catch (const InputError& error) {
    const std::string message = error.what();
    ASSERT_THAT(message, testing::HasSubstr("It works with --set "));
    for (const std::string& word : split(message.substr(message.find("--set ")), ' ')) {
      if (word != "--set") changes.push_back(word);
    }
  }
  EXPECT_LE(
      Solution(test_case("channel-peristaltic", changes).parameters).model().family->accuracy(),
      1e-8);
}

TEST(Peristaltic, FormulasThatAreNoLawsAreRefused) {
  const auto with = [](const std::string& preset, const std::vector<std::string>& changes) {
    return [=] { test_case(preset, changes); };
  };
  const auto energy = [&](const std::string& text,
                          const std::string& more = "solid.incompressible=false") {
    return with("channel-peristaltic-mooney-rivlin",
                {"solid.constants=null", "solid.energy=" + text, more});
  };
  EXPECT_THAT(energy("7*(I1 - 3) + (J - 1)^2"), refuses_with("stress of 14 at rest", "I1bar"));
  EXPECT_THAT(energy("7*I1 + I4 + I6", "solid.incompressible=true"),
              refuses_with("solid.fibre_angle"));
  EXPECT_THAT(energy("7*I1bar + (J - 1)^2 + (I4 - 1)^2", "solid.fibre_angle=30"),
              refuses_with("I4 and I6 alike"));
  EXPECT_THAT(energy("-7*I1bar + 50*(J - 1)^2"), refuses_with("shear modulus of -14"));
  EXPECT_NO_THROW(energy("7*I1bar + (J - 1)^2 + (I4 - 1)^2", "solid.fibre_angle=90")());
  EXPECT_NO_THROW(energy("-log(1 - (I1bar - 3)/0.01) + 99*(J - 1)^2")());
  EXPECT_THAT(energy("7*I1bar"), refuses_with("change of volume", "solid.incompressible"));
  EXPECT_THAT(energy("7*I1bar + (J - 1)^2", "solid.fibre_angle=30"),
              refuses_with("neither I4 nor I6"));
  EXPECT_THAT(energy("7*I1bar + shear_rate"),
              refuses_with("solid.energy", "character 11", "unknown"));
  const auto viscosity = [&](const std::string& text) {
    return with("channel-peristaltic", {"fluid.viscosity=" + text});
  };
  EXPECT_THAT(viscosity("0.3 - 0.01*shear_rate"), refuses_with("must be positive"));
  EXPECT_THAT(viscosity("0.3*shear_rate^-0.4"), refuses_with("inf at a shear_rate of 0"));
  EXPECT_THAT(with("channel-wave", {"fluid.viscosity=1 + shear_rate^2"}),
              refuses_with("only the peristaltic family"));
  EXPECT_THAT(with("channel-peristaltic-carreau", {"fluid.constants.mu0=1"}),
              refuses_with("does not use", "mu0"));
}

TEST(Peristaltic, ACaseWithFormulasIsWrittenAsItWasRead) {
  for (const std::string name : {"channel-peristaltic-carreau", "tube-peristaltic-fibres"}) {
    const std::string text = to_json(test_case(name));
    EXPECT_EQ(to_json(parse_case(text)), text);
    EXPECT_EQ(Solution(parse_case(text).parameters).fluid().pressure({0.1, 0.2, 0}, 0),
              Solution(test_case(name).parameters).fluid().pressure({0.1, 0.2, 0}, 0));
  }
}

}  // namespace
}  // namespace fsi_analytic
