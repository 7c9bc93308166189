// The rules of docs/converge.md, each on runs that just meet it.
#include <gtest/gtest.h>

#include "runs.hpp"

namespace fsi_analytic {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;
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
       changed(sound_runs(), [](ErrorReport& run, auto) { run.to = 1; })}};
  for (const auto& [label, runs] : sound) {
    const Verification study = judged(runs, true);
    EXPECT_EQ(study.verdict, Verdict::passed) << label << ": " << study.orders[0].text;
    EXPECT_THAT(study.doubts, IsEmpty()) << label;
  }
}

TEST(Verdict, FlawsSpoilAnOrderThatLooksRight) {
  using enum Verdict;
  const std::vector<std::tuple<std::string, Runs, Verdict>> flawed{
      {"only initial data", at_the_start(), failed},
      {"only holds its initial state",
       changed(at_the_start(), [](ErrorReport& run, auto) { run.options.times.time = 0; }),
       inconclusive},
      {"times the size of the solution", runs_with({8, 0.6}), inconclusive},
      {"only writes zeros", runs_with({2.4, 0.3}), inconclusive},
      {"blown up", runs_with({1e4, 8e-4, 1e-4}), failed},
      {"grows under refinement", runs_with({6.4e-3, 0.1, 1e-4}), inconclusive},
      {"degree 1 in run0 and 2 in run1",
       changed(sound_runs(),
               [](ErrorReport& run, auto i) { velocity_of(run).degree = i == 0 ? 1 : 2; }),
       failed},
      {"dt shrinks as h^5", with_step_power(runs_with({0.1024, 3.2e-3, 1e-4}), 5), failed}};
  for (const auto& [reason, runs, verdict] : flawed) {
    const Verification study = judged(runs);
    EXPECT_EQ(study.verdict, verdict) << reason;
    EXPECT_THAT(study.orders[0].text, testing::AllOf(HasSubstr("; but "), HasSubstr(reason)));
  }
}

/// Runs whose pairwise orders are these, and whose first error is 5%.
Runs runs_of_orders(const std::vector<double>& orders) {
  std::vector errors{0.05};
  for (const double order : orders) errors.push_back(errors.back() / std::exp2(order));
  return runs_with(errors);
}

TEST(Verdict, OrdersThatStillMoveNeitherPassNorFail) {
  using enum Verdict;
  const std::vector<std::pair<std::vector<double>, Verdict>> rows{
      {{2.8, 2.9}, passed},        {{3.6, 3.1}, passed},
      {{1.5, 2.8, 2.95}, passed},  {{2.9}, passed},
      {{2.3, 2.6}, inconclusive},  {{2.4, 2.9}, inconclusive},
      {{1.2, 1.9}, inconclusive},  {{3.0, 2.8}, inconclusive},
      {{4.2, 3.05}, inconclusive}, {{2.9, 2.4}, inconclusive},
      {{2.5}, inconclusive},       {{2.5, 2.5}, failed},
      {{1.9, 1.98}, failed},       {{2.4, 2.1}, failed},
      {{3.0, 1.0}, failed},        {{0.3, 0.05}, failed},
      {{-0.5, -1}, failed},        {{2.0}, failed}};
  for (const auto& [orders, verdict] : rows) {
    const Verification study = judged(runs_of_orders(orders));
    EXPECT_EQ(study.verdict, verdict) << testing::PrintToString(orders);
    EXPECT_EQ(contains(study.orders[0].text, "add a finer run"), verdict == inconclusive)
        << study.orders[0].text;
  }
}

TEST(Verdict, TinyErrorsThatFallSteadilyHaveAnOrder) {
  EXPECT_EQ(judged(runs_with({4e-8, 2e-8, 1e-8})).verdict, Verdict::failed);
  EXPECT_EQ(judged(runs_with({3.2e-7, 1.6e-7, 8e-8})).verdict, Verdict::failed);
}

TEST(Verdict, DoubtsCountOnlyWhenStrict) {
  using enum Verdict;
  const auto with_pressure = [](double error, std::size_t first) {
    return changed(with_step_power(sound_runs(), 1.5), [=](ErrorReport& run, auto i) {
      if (i >= first)
        run.errors[Quantity::fluid_pressure] = {
            .norms = {{error}, {error}}, .h = run.h, .scaled = error};
    });
  };
  const std::vector<std::tuple<std::string, Runs, Verdict>> doubtful{
      {"before the case's time.end",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.to = 0.992; }), failed},
      {"unevenly spaced",
       changed(sound_runs(), [](ErrorReport& run, auto i) { run.uneven = i == 1; }), inconclusive},
      {"4 times as far apart",
       changed(sound_runs(), [](ErrorReport& run, auto i) { run.spacing *= i == 2 ? 4 : 1; }),
       failed},
      {"earlier release",
       changed(sound_runs(), [](ErrorReport& run, auto) { run.has_all_options = false; }), failed},
      {"some blocks lack it",
       changed(sound_runs(),
               [](ErrorReport& run, auto) { run.omissions = {"some blocks lack it"}; }),
       failed},
      {"--field fluid.pressure=none", with_pressure(1e-3, 1), failed},
      {"its error of 45% does not fall", with_pressure(0.45, 0), failed},
      {"from 0.30 to 5.70", runs_with({6.4e-3, 6.4e-3 / std::pow(2, 0.3), 1e-4}), inconclusive},
      {"far above the expected", runs_with({0.4096, 6.4e-3, 1e-4}), inconclusive},
      {"inflates the order", runs_with({0.64, 0.08, 0.01}), inconclusive},
      {"factor of only 1.21",
       changed(
           runs_with({1.772e-4, 1.331e-4, 1e-4}),
           [](ErrorReport& run, auto i) { run.h = velocity_of(run).h = std::pow(1.1, -1.0 * i); }),
       inconclusive}};
  for (const auto& [reason, runs, if_strict] : doubtful) {
    EXPECT_EQ(judged(runs).verdict, passed) << reason;
    EXPECT_THAT(judged(runs).doubts, ElementsAre(Field(&Doubt::text, HasSubstr(reason))));
    EXPECT_EQ(judged(runs, true).verdict, if_strict) << reason;
  }
}

TEST(Verdict, AStaticSolveAtTheStartIsOnlyDoubted) {
  const Verification study = judged(at_the_start(), false, {"fluid.transient=false"});
  EXPECT_EQ(study.verdict, Verdict::passed);
  EXPECT_THAT(study.doubts, ElementsAre(Field(&Doubt::text, HasSubstr("--time 0"))));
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
