// What `study` asks of a solver, on runs in memory: a right one passes, and no spoilt one does.
#include <random>

#include "array_runs.hpp"
#include "report/study_report.hpp"

namespace fsi_analytic {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::vector written_fields{Quantity::fluid_velocity, Quantity::fluid_pressure,
                                 Quantity::solid_displacement, Quantity::solid_velocity,
                                 Quantity::solid_pressure};

/// What a made-up solver writes on one level.
struct MadeUpLevel {
  int refine;
  double dt;
  Mesh mesh;
  RunRecipe recipe;
};
using Spoiling = std::function<void(MadeUpLevel&, const LoadedCase&)>;

/// Makes a level's solver multiply a field by `factor(time, site)`, after all that it does already.
void scale_field(MadeUpLevel& level, std::optional<Quantity> quantity,
                 const std::function<double(double, const Vec3&)>& factor) {
  level.recipe.change = [=, before = level.recipe.change](FieldValues& field, double time,
                                                          std::span<const Vec3> sites) {
    if (before) before(field, time, sites);
    const std::size_t width = traits(field.quantity).components;
    for (std::size_t i = 0;
         i < field.values.size() && quantity.value_or(field.quantity) == field.quantity; ++i)
      field.values[i] *= factor(time, sites[i / width]);
  };
}

Spoiling times_factor(std::optional<Quantity> quantity, double factor) {
  return [=](MadeUpLevel& level, auto&) {
    scale_field(level, quantity, [=](auto...) { return factor; });
  };
}

Spoiling holding_initial_state(std::optional<Quantity> quantity = std::nullopt) {
  return [=](MadeUpLevel& level, const LoadedCase& loaded) {
    level.recipe.change = [=](FieldValues& field, double, std::span<const Vec3> sites) {
      if (quantity.value_or(field.quantity) == field.quantity)
        field.values = exact_in_region(loaded.model(), field.quantity, sites, 0);
    };
  };
}

Spoiling keeping_cells(const std::function<bool(const Vec3&)>& is_kept) {
  return [=](MadeUpLevel& level, auto&) {
    std::vector<Index> cells = level.mesh.body_cells();
    const std::vector<Vec3> centroids = centroids_of(measure_cells(level.mesh));
    std::erase_if(cells, [&](Index cell) { return !is_kept(centroids[cell]); });
    level.mesh = extract(level.mesh, cells).mesh;
  };
}

Spoiling leaving_out(Quantity quantity) {
  return [=](MadeUpLevel& level, auto&) { std::erase(level.recipe.quantities, quantity); };
}

/// The fluid's nodes move by this share of our mesh's motion, and have the exact values where they
/// are.
Spoiling moving_mesh_by(double share) {
  return [=](MadeUpLevel& level, const LoadedCase& loaded) {
    level.recipe.quantities.push_back(Quantity::mesh_displacement);
    level.recipe.change = [=](FieldValues& field, double time, std::span<const Vec3> sites) {
      if (traits(field.quantity).support != Support::fluid) return;
      const std::vector<double> moves =
          exact_in_region(loaded.model(), Quantity::mesh_displacement, sites, time);
      for (std::size_t i = 0; i < sites.size(); ++i) {
        if (sites[i][1] > loaded.description.parameters.geometry.inner + 1e-9) continue;
        const Vec3 move = share * Vec3{moves[3 * i], moves[3 * i + 1], 0};
        const std::vector<double> values =
            field.quantity == Quantity::mesh_displacement
                ? std::vector(move.begin(), move.end())
                : exact_values(loaded.model(), field.quantity, {Frame::current},
                               std::vector<Vec3>(1, sites[i] + move), time);
        std::ranges::copy(values, &field.values[i * values.size()]);
      }
    };
  };
}

void only_the_last_instant(MadeUpLevel& level, const LoadedCase& /*loaded*/) {
  level.recipe.times = {level.recipe.times.back()};
}

Spoiling both_of(const Spoiling& first, const Spoiling& second) {
  return [=](MadeUpLevel& level, const LoadedCase& loaded) {
    first(level, loaded);
    second(level, loaded);
  };
}

/// Judges a solver of order 3 in space and 2 in time, whose errors are those of the interpolant and
/// a small multiple of dt². It writes four instants after the initial state.
Verification assigned(const Spoiling& spoil,
                      const Case& description = test_case("channel-manufactured"),
                      Abscissa varied = Abscissa::h,
                      const std::vector<Expectation>& expectations = {}) {
  const LoadedCase loaded = loaded_case(description);
  const bool in_time = varied == Abscissa::dt;
  Assignment assignment{.order = in_time ? 2.0 : 3.0, .time_order = 2};
  std::vector<Measurement> runs;
  for (int i = 0; i < (in_time ? 4 : 3); ++i) {
    const int refine = in_time ? 4 : 2 + i;
    const double dt =
        description.times.back() / (16 * (in_time ? std::exp2(i) : std::pow(refine / 2.0, 1.5)));
    MadeUpLevel level{refine,
                      dt,
                      half_channel_mesh(loaded, refine),
                      {.times = evenly_spaced(0, description.times.back(), 4),
                       .quantities = written_fields,
                       .options = {.times = {.dt = dt, .end = description.times.back()}},
                       .name = fmt::format("level-{}", i + 1)}};
    const auto cells = static_cast<std::size_t>(4) * refine * refine;
    assignment.meshes.push_back({0.5, 0, {2 * cells, cells}, true});
    scale_field(level, std::nullopt, [dt](auto...) { return 1 + 0.1 * dt * dt; });
    if (spoil) spoil(level, loaded);
    runs.push_back(measured(loaded, level.mesh, level.recipe));
  }
  return judge(
      loaded, runs,
      {.against = varied, .expectations = expectations, .assignment = assignment, .strict = true});
}

TEST(Assignment, EachSolverGetsItsVerdictAndItsReason) {
  using enum Quantity;
  using enum Verdict;
  struct Row {
    const char* what;
    Spoiling spoil;
    Verdict verdict;
    const char* words;
    Case description = test_case("channel-manufactured");
    Abscissa varied = Abscissa::h;
  };
  const Case whole_period = test_case("channel-manufactured", {"time.end=1.25"});
  const Case wave = test_case("channel-wave");
  const Case usual = test_case("channel-manufactured");
  const auto copying = [](MadeUpLevel& level, auto&) { level.recipe.change = {}; };
  const auto erring = [](Quantity quantity,
                         const std::function<double(const MadeUpLevel&)>& error) {
    return [=](MadeUpLevel& level, const LoadedCase& loaded) {
      times_factor(quantity, 1 + error(level))(level, loaded);
    };
  };
  const auto zero_inside_wall = [](MadeUpLevel& level, auto&) {
    scale_field(level, solid_pressure,
                [](double, const Vec3& site) { return site[1] > 0.55 + 1e-9 ? 0 : 1; });
  };
  const std::vector<Row> rows{
      {"right", {}, passed, "with 2 of 2 expectations met"},
      {"a copy", copying, passed, "may be a copy of ours"},
      {"constants of 1", {}, passed, "a 1 hides fluid.density", wave},
      {"equal constants",
       {},
       passed,
       "fluid.density equals solid.density",
       test_case("channel-manufactured", {"solid.density=1.3"})},
      {"no pressure", leaving_out(fluid_pressure), passed, "; fluid.pressure is missing"},
      {"zeros for no unknown", times_factor(solid_pressure, 0), passed,
       "solid.pressure is zero and not measured"},
      {"an array of both regions", zero_inside_wall, passed,
       "solid.pressure is zero and not measured"},
      {"a splitting scheme", erring(fluid_pressure, [](auto& level) { return 0.5 / level.refine; }),
       passed, "fluid.pressure has only order 1.0"},
      {"only a telling last instant", only_the_last_instant, passed, "PASSED"},
      {"a step too many", [](MadeUpLevel& level, auto&) { level.recipe.times.push_back(1.09375); },
       passed, "over (0, 0.875]"},
      {"a late start",
       [](MadeUpLevel& level, auto&) {
         level.recipe.times.erase(level.recipe.times.begin(), level.recipe.times.begin() + 2);
       },
       passed, "nothing is measured before t = 0.4375"},
      {"every few steps, and the last",
       [](MadeUpLevel& level, auto&) {
         level.recipe.times = {0, 0.4, 0.8, 0.875};
       },
       passed, "PASSED"},
      {"a moving mesh", moving_mesh_by(1), passed, "PASSED"},
      {"a mesh that lags behind the wall", moving_mesh_by(0.5), failed, "does not follow the wall"},
      {"zeros", times_factor(std::nullopt, 0), failed, "zero"},
      {"zeros at a whole period", both_of(only_the_last_instant, times_factor(std::nullopt, 0)),
       failed, "vanishes at all measured instants", whole_period},
      {"the initial state after a period", both_of(only_the_last_instant, holding_initial_state()),
       failed, "equals its initial state", wave},
      {"right, but only after a period", only_the_last_instant, inconclusive,
       "only holds its initial state", wave},
      {"a wrong pressure", times_factor(fluid_pressure, 1.45), failed, "FAILED fluid.pressure"},
      {"a wrong wall velocity", times_factor(solid_velocity, 1.05), failed,
       "FAILED solid.velocity"},
      {"a part of the mesh", keeping_cells([](const Vec3& x) { return x[0] < 1.1; }), failed,
       "covers only 50% of the mesh"},
      {"half of the time", [](MadeUpLevel& level, auto&) { level.recipe.times.resize(3); }, failed,
       "before the case's time.end"},
      {"right in time", {}, passed, "only the order in time is judged", usual, Abscissa::dt},
      {"first order in time", erring(fluid_velocity, [](auto& level) { return level.dt; }), failed,
       "order 1.0", usual, Abscissa::dt},
      {"a step that is ignored", copying, inconclusive, "takes {dt}", usual, Abscissa::dt},
      {"another limit in time", times_factor(fluid_velocity, 1.1), inconclusive,
       "the time step does not cause", usual, Abscissa::dt}};
  for (const Row& row : rows) {
    const Verification study = assigned(row.spoil, row.description, row.varied);
    EXPECT_EQ(study.verdict, row.verdict) << row.what << "\n" << study_text(study);
    EXPECT_THAT(study_text(study), HasSubstr(row.words)) << row.what;
  }
}

TEST(Assignment, AChangeIsTheDifferenceOfTwoErrorsInTime) {
  const Verification study = assigned({}, test_case("channel-manufactured"), Abscissa::dt);
  // The solver's factor is 1 + 0.1 dt², and the step halves, so it changes by 0.3 times the finer
  // dt².
  const Norms& norms = study.finest().errors.at(Quantity::fluid_velocity).norms;
  const double expected =
      0.3 * std::pow(study.finest().dt, 2) * norms.absolute[0] / norms.relative[0];
  EXPECT_NEAR(study.find(Quantity::fluid_velocity)->errors.back(), expected, 1e-3 * expected);
}

TEST(Assignment, AnExpectationAddsToTheOtherChecks) {
  const Case usual = test_case("channel-manufactured");
  EXPECT_THAT(
      [&] {
        assigned(leaving_out(Quantity::solid_displacement), usual, Abscissa::h,
                 {parse_expectation("fluid.velocity=3")});
      },
      refuses_with("no solid.displacement", "--region fluid"));
  for (const char* weak : {"fluid.pressure=0.1", "fluid.pressure.h1=0.1"}) {
    EXPECT_EQ(assigned(times_factor(Quantity::fluid_pressure, 1.2), usual, Abscissa::h,
                       {parse_expectation(weak)})
                  .verdict,
              Verdict::failed);
  }
}

/// Returns a random way to spoil a run, and words for it.
std::pair<Spoiling, std::string> random_spoiling(std::mt19937& random) {
  const auto between = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
  };
  const Quantity quantity = written_fields[random() % written_fields.size()];
  const Quantity motion = motion_of(traits(quantity).region());
  const double size = (random() % 2 == 0 ? 1 : -1) * std::pow(10, between(-1.5, -0.1));
  const double x = between(0.3, 1.5);
  const std::size_t instant = 1 + random() % 4;
  const std::string words =
      fmt::format("{}, size {}, x = {}, instant {}", traits(quantity).name, size, x, instant);
  const auto where =
      [=](const std::function<bool(const MadeUpLevel&, double, const Vec3&)>& is_wrong) {
        return [=](MadeUpLevel& level, auto&) {
          scale_field(level, quantity, [=, copy = level](double time, const Vec3& site) {
            return is_wrong(copy, time, site) ? 1 + size : 1;
          });
        };
      };
  const std::vector<std::pair<Spoiling, std::string>> ways{
      {times_factor(quantity, 1 + size), "a factor"},
      {where([=](auto&, double, const Vec3& site) { return site[0] > x && site[0] < x + 0.6; }),
       "a factor in a stretch"},
      {where([=](auto& level, double time, auto&) { return time == level.recipe.times[instant]; }),
       "a factor at one instant"},
      {[=](MadeUpLevel& level, auto& loaded) {
         times_factor(motion, 1 + size / level.refine)(level, loaded);
       },
       "first order"},
      {holding_initial_state(motion), "the initial state held"},
      {keeping_cells([=](const Vec3& site) { return site[0] < x; }), "an end cut off"},
      {keeping_cells([=](const Vec3& site) { return site[0] > x || site[1] > 0.2; }),
       "a corner cut off"},
      {[=](MadeUpLevel& level, auto&) { level.recipe.times.resize(instant); }, "an early end"},
      {[=](MadeUpLevel& level, auto&) {
         if (level.refine == 4) std::erase(level.recipe.quantities, quantity);
       },
       "a field that stops"},
      {leaving_out(motion), "a region left out"}};
  const auto& [spoil, way] = ways[random() % ways.size()];
  return {spoil, way + ": " + words};
}

TEST(Assignment, NoSpoiltRunPasses) {
  std::mt19937 random(20);
  for (int trial = 0; trial < 40; ++trial) {
    const auto [spoil, words] = random_spoiling(random);
    try {
      EXPECT_THAT(
          assigned(spoil, test_case(trial % 2 == 0 ? "channel-manufactured" : "channel-wave"))
              .verdict,
          Not(Verdict::passed))
          << words;
    } catch (const InputError& refusal) {
      EXPECT_THAT(refusal.what(), testing::ContainsRegex("have no |same part|must mesh")) << words;
    }
  }
}

}  // namespace
}  // namespace fsi_analytic
