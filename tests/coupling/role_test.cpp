// What `couple` makes of configurations of several shapes, and which it refuses.
#include "configurations.hpp"

namespace fsi_analytic {
namespace {

TEST(Role, AFluidMayHaveTwoMeshesAndOwnBothMappings) {
  const Role fluid = role_in("two-fluid-meshes", {"Flow"});
  EXPECT_EQ(fluid.region, Region::fluid);
  EXPECT_EQ(fluid.dimensions, 3);
  EXPECT_EQ(fluid.written.at(0).mesh, "Faces");
  EXPECT_EQ(fluid.written.at(0).kind, DataKind::force);
  EXPECT_EQ(fluid.read.mesh, "Nodes");
  EXPECT_EQ(fluid.read.kind, DataKind::increment);

  const Role wall = role_in("two-fluid-meshes", {"Wall"});
  EXPECT_EQ(wall.region, Region::solid);
  EXPECT_EQ(wall.read.mappings.at(0).constraint, "conservative");
  EXPECT_EQ(wall.written.at(0).mappings.at(0).constraint, "consistent");
  EXPECT_TRUE(wall.read.is_initialised);
  EXPECT_FALSE(wall.written.at(0).is_initialised);
  EXPECT_EQ(wall.scheme.tolerance, 1e-7);
}

TEST(Role, OnlyTheSecondOfAnExplicitSchemeGetsDataInTime) {
  const Role wall = role_in("explicit-wall-first", {"Wall"});
  EXPECT_FALSE(wall.partner_lags());
  EXPECT_EQ(wall.written.at(0).kind, DataKind::velocity);
  EXPECT_EQ(wall.written.at(1).kind, DataKind::displacement);
  EXPECT_EQ(wall.scheme.window, 0.025);
  EXPECT_DOUBLE_EQ(wall.scheme.duration().value_or(0), 0.2);

  const Role fluid = role_in("explicit-wall-first", {"Flow"});
  EXPECT_TRUE(fluid.partner_lags());
  EXPECT_EQ(fluid.read.data, "Displacement");
  EXPECT_THAT(fluid.ignored, testing::ElementsAre("Velocity on Wet"));
  EXPECT_TRUE(role_in("direct-access", {"Flow"}).partner_lags());
}

TEST(Role, OptionsSayWhatNamesDoNot) {
  const Role role = role_in("windows-of-the-first",
                            {"Flow", Region::fluid, DataKind::force, DataKind::displacement});
  EXPECT_EQ(role.written.at(0).kind, DataKind::force);
  EXPECT_FALSE(role.scheme.window);
  EXPECT_TRUE(role.goes_first());
  EXPECT_EQ(role_in("two-fluid-meshes", {"Wall", {}, DataKind::stress}).read.kind,
            DataKind::stress);
}

TEST(Role, AWaveformNeedsAsManySamplesAsItsDegree) {
  EXPECT_EQ(role_in("multi-with-waveforms", {"Wall"}).written.at(0).samples, 3);
  const Replacements without{{R"(substeps="true")", R"(substeps="false")"}};
  EXPECT_EQ(role_in("multi-with-waveforms", {"Wall"}, without).written.at(0).samples, 1);
}

TEST(Role, TheMappingsToAnotherWallAreNotOurs) {
  for (const DataFlow& flow : role_in("two-walls", {"Wall"}).flows()) {
    EXPECT_EQ(flow.mappings.size(), 1);
    EXPECT_FALSE(flow.is_mapped_by("nearest-neighbor"));
  }
}

TEST(Role, OnlyForcesAreMappedConservatively) {
  const auto is_wrong = [](const Replacements& changes) {
    return role_in("two-fluid-meshes", {"Wall"}, changes).read.has_wrong_constraint();
  };
  EXPECT_FALSE(is_wrong({}));
  EXPECT_TRUE(is_wrong({{"conservative", "consistent"}}));
  EXPECT_TRUE(is_wrong({{"Force0", "Stress0"}}));
  EXPECT_FALSE(is_wrong({{"Force0", "Stress0"}, {"conservative", "scaled-consistent-surface"}}));
}

TEST(Role, WhatCannotBePlayedIsRefusedWithItsCause) {
  struct Row {
    const char* configuration;
    const char* played;
    Replacements changes;
    const char* cause;
  };
  const std::string deep = [] {
    std::string opening;
    std::string closing;
    for (int i = 0; i < 200'000; ++i) {
      opening += "<a>";
      closing += "</a>";
    }
    return opening + closing + "<profiling";
  }();
  const char* const usual = "two-fluid-meshes";
  for (const Row& row : std::vector<Row>{
           {"direct-access", "Wall", {}, "direct access"},
           {"two-walls", "Flow", {}, "coupled to Wall and Base"},
           {"windows-of-the-first", "Flow", {}, "--region"},
           {usual, "Wal", {}, "Wall"},
           {usual, "Wall", {{R"(vector name="Force0")", R"(scalar name="Force0")"}}, "a scalar"},
           {usual, "Wall", {{"Force0", "Heat"}}, "--load force"},
           {usual,
            "Wall",
            {{"projection direction=\"read", "neighbor-gradient direction=\"read"}},
            "gradients"},
           {usual, "Wall", {{R"(<max-time value="0.2" />)", ""}}, "never ends"},
           {usual, "Wall", {{"0.025", "1/0"}}, "positive number"},
           {usual, "Wall", {{"0.025", "0,025"}}, "positive number"},
           {usual, "Wall", {{R"(dimensions="3")", ""}}, "dimensions"},
           {usual, "Wall", {{"m2n:sockets", "other"}}, "no <m2n:...> connects"},
           {usual, "Wall", {{R"(<exchange data="Force0")", "<other"}}, "both directions"},
           {usual,
            "Wall",
            {{R"(exchange data="Force0")", R"(exchange data="Force")"}},
            "not defined"},
           {usual, "Wall", {{"<profiling", "<solver-interface"}}, "preCICE 2"},
           {usual, "Wall", {{"precice-configuration", "VTKFile"}}, "no configuration"},
           {usual, "Wall", {{"</precice-configuration>", ""}}, "truncated or damaged"},
           {usual, "Wall", {{"<profiling", deep}}, "nested"}}) {
    EXPECT_THAT([&] { role_in(row.configuration, {row.played}, row.changes); },
                refuses_with(row.cause));
  }
}

TEST(ConfigurationCopy, ALevelGetsItsOwnWindowsAndFolder) {
  const std::string folder = "/a \"<b>\" & c";
  const PreciceConfiguration fixed =
      parse_configuration(with_windows(configuration_text("two-fluid-meshes"), 0.1, 7, folder));
  EXPECT_EQ(fixed.schemes.at(0).window, 0.1);
  EXPECT_EQ(fixed.schemes.at(0).max_windows, 7);
  EXPECT_FALSE(fixed.schemes.at(0).max_time);
  EXPECT_EQ(fixed.connections.at(0).directory, folder);

  const PreciceConfiguration chosen =
      parse_configuration(with_windows(configuration_text("windows-of-the-first"), 0.5, 3, "."));
  EXPECT_FALSE(chosen.schemes.at(0).window);
  EXPECT_EQ(chosen.schemes.at(0).max_time, 1.5);
}

TEST(ConfigurationCopy, OnlyThatForCheckpointsRepeatsWindows) {
  const std::string original = configuration_text("two-fluid-meshes");
  EXPECT_FALSE(Role(parse_configuration(original), {"Wall"}).repeats_windows());
  EXPECT_TRUE(
      Role(parse_configuration(with_repeated_windows(original)), {"Wall"}).repeats_windows());
}

}  // namespace
}  // namespace fsi_analytic
