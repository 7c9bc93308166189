#include "helpers.hpp"

namespace fsi_analytic {
namespace {

const std::string plain = R"({"dimension": 2, "geometry": {"length": 1, "inner": 1, "outer": 1.2},
  "fluid": {"density": 1, "viscosity": 0.01},
  "solid": {"law": "linear", "transient": false, "shear_modulus": 0.1},
  "pressure_gradient": {"amplitude": 1, "period": 2}})";

auto parsing(const std::vector<std::string>& overrides, const std::string& text = plain) {
  return [=] { parse_case(text, overrides); };
}

TEST(CaseFile, DefaultsToOnePeriodIn32Steps) {
  const Case parsed = parse_case(plain);
  ASSERT_EQ(parsed.times.size(), 33U);
  EXPECT_EQ(parsed.times[1], 0.0625);
  EXPECT_EQ(parsed.times.back(), 2);
  EXPECT_TRUE(parsed.parameters.fluid.transient);
}

TEST(CaseFile, TakesTimesInThreeForms) {
  const std::vector<double> expected{1, 1.5, 2};
  EXPECT_EQ(parse_case(plain, {R"(time={"start": 1, "end": 2, "steps": 2})"}).times, expected);
  EXPECT_EQ(parse_case(plain, {"time.start=1", "time.end=2", "time.step=0.5"}).times, expected);
  EXPECT_EQ(parse_case(plain, {"time.values=[1, 1.5, 2]"}).times, expected);
  EXPECT_THAT(parsing({"time.step=0.3"}), refuses_with("time.step", "does not divide"));
  EXPECT_THAT(parsing({"time.values=[1, 1]"}), refuses_with("time.values[1]", "increase"));
}

TEST(CaseFile, ReadsFilesAsEditorsSaveThem) {
  std::string windows = "\xef\xbb\xbf// A note\r\n/* and another */";
  std::string little = "\xff\xfe";
  std::string big;
  for (const char c : plain) {
    windows += c == '\n' ? "\r\n" : std::string{c};
    little += std::string{c, '\0'};
    big += std::string{'\0', c};
  }
  for (const std::string& text : {windows, little, big})
    EXPECT_EQ(to_json(parse_case(text)), to_json(parse_case(plain)));
}

TEST(CaseFile, RefusalsNameTheKeyTheValueAndTheFix) {
  EXPECT_THAT(parsing({"fluid.viscocity=1"}), refuses_with("fluid.viscocity", "viscosity\"?"));
  EXPECT_THAT(parsing({"fluid.viscosity=thick"}),
              refuses_with("fluid.viscosity", "thick", "number"));
  EXPECT_THAT(parsing({"geometry.outer=0.2"}), refuses_with("geometry.outer is 0.2", "exceed"));
  EXPECT_THAT(parsing({"solid.law=neohookean"}), refuses_with("solid.law", "neo-hookean"));
  EXPECT_THAT(parsing({"solid.transient=true"}), refuses_with("solid.density", "missing"));
  EXPECT_THAT(parsing({"geometry.axis=[0,0,0]"}), refuses_with("geometry.axis"));
  EXPECT_THAT(parsing({"geometry.transverse=[1,1,0]"}),
              refuses_with("geometry.transverse", "perpendicular"));
  EXPECT_THAT(parsing({"format_version=2"}), refuses_with("format_version", "newer"));
  EXPECT_THAT(parsing({"dimension"}), refuses_with("KEY=VALUE"));
}

TEST(CaseFile, RefusesDuplicatesTruncationAndDeepNesting) {
  EXPECT_THAT(parsing({}, R"({"fluid": {"density": 1, "density": 2}})"),
              refuses_with("fluid.density", "duplicate"));
  EXPECT_THAT(parsing({}, plain.substr(0, 90)), refuses_with("line 2"));
  EXPECT_THAT(parsing({}, std::string(100'000, '[')), refuses_with("limit"));
}

TEST(CaseFile, WhatItWritesReadsBackBitForBit) {
  const Case first =
      test_case("tube-three-harmonics",
                {"geometry.axis=[1,2,3]",
                 "pressure_gradient.harmonics[1].phase=0.30000000000000004", "time.steps=7"});
  const Case second = parse_case(to_json(first));
  EXPECT_EQ(second.times, first.times);
  EXPECT_EQ(second.parameters.pressure_gradient.harmonics[1].phase, 0.1 + 0.2);
  EXPECT_EQ(second.parameters.geometry.axis, (Vec3{1, 2, 3}));
}

}  // namespace
}  // namespace fsi_analytic
