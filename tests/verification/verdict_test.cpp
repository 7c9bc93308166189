// The rules of docs/converge.md, each on runs that just meet it.
#include <gtest/gtest.h>

#include "runs.hpp"

namespace fsi_analytic {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

template <class Change>
Runs changed(Runs runs, Change change) {
  for (std::size_t i = 0; i < runs.size(); ++i) change(runs[i], i);
  return runs;
}

QuantityErrors& velocity_of(ErrorReport& run) { return run.errors.at(Quantity::fluid_velocity); }

Runs with_step_power(Runs runs, double power) {
  return changed(std::move(runs),
                 [&](ErrorReport& run, auto) { run.dt = 0.01 * std::pow(run.h, power); });
}

Runs at_the_start() {
  return changed(sound_runs(), [](ErrorReport& run, auto) {
    run.to = 0;
    run.dt = run.spacing = no_value;
  });
}

TEST(Verdict, SoundStudiesPassEvenWhenStrict) {
  const std::map<std::string, Runs> sound{
      {"order 3", sound_runs()},
      {"backward Euler", with_step_power(sound_runs(), 3)},
      {"a needlessly short step", with_step_power(sound_runs(), 4)},
      {"a solver's tolerance", runs_with({1e-9, 3e-9, 2e-9})},
      {"reaching the floor", runs_with({2.56e-5, 3.2e-6, 4e-7, 8e-8, 9e-8})},
      {"an end that was asked for",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.options.times.to = run.to = 0.5; })},
      {"steps that do not divide the span",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.to = 1; })},
      {"the start, by --time",
       changed(at_the_start(), [](ErrorReport& run, auto) { run.options.times.time = 0; })}};
  for (const auto& [label, runs] : sound) {
    const Verification study = judged(runs, true);
    EXPECT_EQ(study.verdict, Verdict::passed) << label << ": " << study.checks[0].text;
    EXPECT_THAT(study.doubts, IsEmpty()) << label;
  }
}

TEST(Verdict, FlawsFailAnOrderThatLooksRight) {
  const std::map<std::string, Runs> flawed{
      {"only initial data", at_the_start()},
      {"times the size of the solution", runs_with({8, 0.6})},
      {"blown up", runs_with({1e4, 8e-4, 1e-4})},
      {"grows under refinement", runs_with({6.4e-3, 0.1, 1e-4})},
      {"degree 1 in run0 and 2 in run1",
       changed(sound_runs(),
               [](ErrorReport& run, auto i) { velocity_of(run).degree = i == 0 ? 1 : 2; })},
      {"dt shrinks as h^5", with_step_power(runs_with({0.1024, 3.2e-3, 1e-4}), 5)}};
  for (const auto& [reason, runs] : flawed) {
    const Verification study = judged(runs);
    EXPECT_EQ(study.verdict, Verdict::failed) << reason;
    EXPECT_THAT(study.checks[0].text, testing::AllOf(HasSubstr("; but "), HasSubstr(reason)));
  }
}

TEST(Verdict, TinyErrorsThatFallSteadilyHaveAnOrder) {
  EXPECT_EQ(judged(runs_with({4e-8, 2e-8, 1e-8})).verdict, Verdict::failed);
  EXPECT_EQ(judged(runs_with({3.2e-7, 1.6e-7, 8e-8})).verdict, Verdict::failed);
}

TEST(Verdict, DoubtsFailOnlyWhenStrict) {
  const std::map<std::string, Runs> doubtful{
      {"before the case's time.end",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.to = 0.992; })},
      {"unevenly spaced",
       changed(sound_runs(), [](ErrorReport& run, auto i) { run.uneven = i == 1; })},
      {"4 times as far apart",
       changed(sound_runs(), [](ErrorReport& run, auto i) { run.spacing *= i == 2 ? 4 : 1; })},
      {"earlier release",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.has_all_options = false; })},
      {"from 0.30 to 5.70", runs_with({6.4e-3, 6.4e-3 / std::pow(2, 0.3), 1e-4})},
      {"far above the expected", runs_with({0.4096, 6.4e-3, 1e-4})},
      {"inflates the order", runs_with({0.64, 0.08, 0.01})},
      {"factor of only 1.21",
       changed(runs_with({1.772e-4, 1.331e-4, 1e-4}), [](ErrorReport& run, auto i) {
         run.h = velocity_of(run).h = std::pow(1.1, -1.0 * i);
       })}};
  for (const auto& [reason, runs] : doubtful) {
    EXPECT_EQ(judged(runs).verdict, Verdict::passed) << reason;
    EXPECT_THAT(judged(runs).doubts, ElementsAre(HasSubstr(reason)));
    EXPECT_EQ(judged(runs, true).verdict, Verdict::failed) << reason;
  }
}

TEST(Verdict, AStaticSolveAtTheStartIsOnlyDoubted) {
  const Verification study = judged(at_the_start(), false, {"fluid.transient=false"});
  EXPECT_EQ(study.verdict, Verdict::passed);
  EXPECT_THAT(study.doubts, ElementsAre(HasSubstr("--time 0")));
}

TEST(Verdict, RunsMustBeMeasuredAlike) {
  const auto with_options = [](const std::vector<ErrorOptions>& options) {
    return changed(with_step_power(sound_runs(), 1),
                   [&](ErrorReport& run, auto i) { run.options = options[i]; });
  };
  const auto field = [](const std::string& array) {
    return ErrorOptions{.fields = {"fluid.velocity=" + array}};
  };
  for (const Runs& runs : {with_options({{.nodal = true}, {.nodal = true}, {}}),
                           with_options({{}, {}, {.shift = 0.001}}),
                           with_options({field("a"), field("b"), field("b")})})
    EXPECT_THAT([&] { judged(runs); }, refuses_with("the same options"));
  for (const Runs& runs : {with_options({{.shift = 0.004}, {.shift = 0.002}, {.shift = 0.001}}),
                           with_options({{.domain = {.scale = 0.001}}, {}, {}}),
                           with_options({field("a.pvd:U"), field("b.pvd:U"), field("U")})})
    EXPECT_EQ(judged(runs).verdict, Verdict::passed);
}

TEST(Verdict, TheTimeErrorIsBlamedOnlyWhereItCouldBeTheCause) {
  const Runs flat = runs_with({8e-2, 1.1e-2, 1e-2});
  EXPECT_THAT(judged(flat).notes, Contains(HasSubstr("time error")));
  EXPECT_THAT(judged(flat, false, {"fluid.transient=false"}).notes,
              Not(Contains(HasSubstr("time error"))));
  const Runs tiny_steps = changed(flat, [](ErrorReport& run, auto) { run.dt = 1e-5; });
  EXPECT_THAT(judged(tiny_steps).notes, ElementsAre(HasSubstr("a finer mesh does not reduce")));
}

}  // namespace

}  // namespace fsi_analytic
