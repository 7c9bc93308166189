// The norms of docs/error.md, on errors whose integrals are known in closed form.
#include "array_runs.hpp"

namespace fsi_analytic {
namespace {

using enum Quantity;
using testing::DoubleNear;
using testing::HasSubstr;

/// Steady flow, whose fields are polynomials that quadratic cells hold exactly. The half channel
/// has its fluid in [0, 1] x [0, 1], and its wall in [0, 1] x [1, 1.2].
LoadedCase poiseuille() {
  Case description =
      test_channel({R"(pressure_gradient={"period":1,"harmonics":[{"n":0,"amplitude":0.01}]})"});
  description.times = evenly_spaced(0, 1, 4);
  return loaded_case(description);
}

using ErrorFormula = std::function<double(Quantity quantity, double x, double y, double t)>;

/// Adds the formula to the first component of each field.
Measurement with_error(const ErrorFormula& error, RunRecipe recipe = {}, int refine = 1) {
  const LoadedCase loaded = poiseuille();
  if (recipe.times.empty()) recipe.times = loaded.description.times;
  recipe.change = [&](FieldValues& field, double time, std::span<const Vec3> sites) {
    for (std::size_t i = 0; i < sites.size(); ++i)
      field.values[i * traits(field.quantity).components] +=
          error(field.quantity, sites[i][0], sites[i][1], time);
  };
  return measured(loaded, half_channel_mesh(loaded, refine), recipe);
}

TEST(Norms, AreTheIntegralsOfTheError) {
  struct Row {
    const char* what;
    Quantity quantity;
    ErrorFormula error;
    RunRecipe recipe;
    std::array<double, 3> squares;  ///< Of the L2, H1 and maximum norms.
  };
  const auto in_time = [](auto, double, double, double t) { return t; };
  const auto by_region = [](Quantity quantity, double, double, double t) {
    return t + (quantity == solid_pressure ? 6 : 0);
  };
  const RunRecipe free_pressures{.quantities = {fluid_pressure, solid_pressure},
                                 .options = {.free_pressure = true}};
  const std::vector<Row> rows{
      {"no error", fluid_velocity, [](auto...) { return 0.0; }, {}, {0, 0, 0}},
      {"a constant", fluid_velocity, [](auto...) { return 3.0; }, {}, {9, 0, 9}},
      {"a constant in the wall",
       solid_displacement,
       [](auto...) { return 3.0; },
       {},
       {9 * 0.2, 0, 9}},
      {"x y",
       fluid_velocity,
       [](auto, double x, double y, double) { return x * y; },
       {},
       {1.0 / 9, 2.0 / 3, 1}},
      {"x² in a pressure",
       fluid_pressure,
       [](auto, double x, double, double) { return x * x; },
       {},
       {0.2, 4.0 / 3, 1}},
      {"each instant weighs the step before it",
       fluid_velocity,
       in_time,
       {},
       {(1 + 4 + 9 + 16) / 64.0, 0, 1}},
      {"no initial state",
       fluid_velocity,
       in_time,
       {.times = {0.25, 0.5, 0.75, 1}},
       {30 / 64.0, 0, 1}},
      {"uneven steps", fluid_velocity, in_time, {.times = {0, 0.25, 1}}, {1 / 64.0 + 0.75, 0, 1}},
      {"a window",
       fluid_velocity,
       in_time,
       {.options = {.times = {.from = 0.25, .to = 0.75}}},
       {13 / 64.0, 0, 0.5625}},
      {"one instant",
       fluid_velocity,
       in_time,
       {.options = {.times = {.time = 0.5}}},
       {0.25, 0, 0.25}},
      // The areas are 1 and 0.2, so the constant that fits both regions best is t + 1.
      {"a free pressure in the fluid", fluid_pressure, by_region, free_pressures, {1, 0, 1}},
      {"a free pressure in the wall", solid_pressure, by_region, free_pressures, {25 * 0.2, 0, 25}},
      // The centroids are at x = 1/8, 3/8, 5/8 and 7/8.
      {"cell data",
       fluid_velocity,
       [](auto, double x, double, double) { return x; },
       {.on_cells = true},
       {84 / 256.0, no_value, 49 / 64.0}}};
  for (const Row& row : rows) {
    std::array found =
        with_error(row.error, row.recipe).report.errors.at(row.quantity).norms.absolute;
    for (double& norm : found) norm *= norm;
    EXPECT_THAT(found, are_near({row.squares.begin(), row.squares.end()})) << row.what;
  }
}

TEST(Norms, DescribeTheCellsAndTheSteps) {
  const ErrorReport report = with_error([](auto...) { return 1.0; }, {}, 2).report;
  const QuantityErrors& fluid = report.errors.at(fluid_velocity);
  EXPECT_EQ(fluid.cells, 32U);
  EXPECT_EQ(fluid.degree, 2);
  EXPECT_THAT(
      (std::array{fluid.volume, fluid.h, fluid.h_across, report.dt, report.from, report.to}),
      are_near({1, std::sqrt(1.0 / 32), 0.25, 0.25, 0, 1}));
}

TEST(Norms, OnlyTheInitialStateMayLackAField) {
  const LoadedCase loaded = poiseuille();
  const auto lacking_pressure_at = [&](double when, std::vector<double> times) {
    const auto drop = [&](FieldValues& field, double time, auto) {
      if (field.quantity == fluid_pressure && time == when) field.values.clear();
    };
    return measured(loaded, half_channel_mesh(loaded, 1),
                    {.times = std::move(times), .change = drop});
  };
  EXPECT_EQ(lacking_pressure_at(0, {0, 0.5, 1}).steps.size(), 2U);
  EXPECT_THAT(
      [&] {
        lacking_pressure_at(0.5, {0, 0.5, 1});
      },
      refuses_with("at time 0.5 it lacks fluid.pressure, which an earlier step has"));
  EXPECT_THAT(
      [&] {
        lacking_pressure_at(0.5, {0.5, 1});
      },
      refuses_with("a later step has", "--from 0.5"));
}

TEST(Norms, NanFailsOnlyItsOwnQuantity) {
  const ErrorReport report =
      with_error([](Quantity quantity, double x, double, double t) {
        return quantity == fluid_velocity && x == 0.5 && t == 0.5 ? no_value : 1;
      }).report;
  EXPECT_THAT(report.failures, testing::ElementsAre(HasSubstr("fluid.velocity is NaN")));
  EXPECT_TRUE(std::isnan(report.errors.at(fluid_velocity).norms.absolute[0]));
  EXPECT_THAT(report.errors.at(fluid_pressure).norms.absolute[0], DoubleNear(1, 1e-12));
}

TEST(Norms, AHintNamesTheMistakeThatExplainsTheError) {
  const LoadedCase loaded = loaded_case(test_case("channel-wave", {"time.steps=8"}));
  const auto times = [](double factor) {
    return [factor](FieldValues& field, double, auto) {
      for (double& value : field.values) value *= factor;
    };
  };
  const auto late = [&](double lag) {
    return [&loaded, lag](FieldValues& field, double time, std::span<const Vec3> sites) {
      field.values = exact_in_region(loaded.model(), field.quantity, sites, time - lag);
    };
  };
  const std::vector<std::pair<FieldChange, std::string>> rows{
      {times(1.5), "constant factor of 1.5"},
      {times(-1), "opposite sign"},
      {times(0), "zero everywhere"},
      {late(0.125), "lags by one time step (--shift -1dt"},
      {late(-0.0625), "is ahead by half a time step"},
      {[](FieldValues& field, double time, auto) {
         for (double& value : field.values) value += time;
       },
       "--free-pressure"}};
  const Mesh mesh = half_channel_mesh(loaded, 2);
  for (const auto& [change, words] : rows) {
    EXPECT_THAT(
        measured(loaded, mesh, {loaded.description.times, {fluid_pressure}, change}).report.hints,
        testing::ElementsAre(HasSubstr(words)));
  }
  EXPECT_THAT(measured(loaded, mesh, {loaded.description.times}).report.hints, testing::IsEmpty());
}

}  // namespace
}  // namespace fsi_analytic
