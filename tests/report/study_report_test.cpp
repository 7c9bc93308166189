// Every form of a study's report carries its verdict and its doubts.
#include <gtest/gtest.h>

#include "report/study_report.hpp"
#include "runs.hpp"

namespace fsi_analytic {
namespace {

using testing::HasSubstr;
using testing::Not;

std::vector<std::string> all_forms(const Verification& study) {
  return {study_text(study), study_csv(study),      study_junit(study),      study_latex(study),
          study_svg(study),  study_html(study, ""), study_json(study).dump()};
}

TEST(StudyReport, ADoubtStandsInEveryForm) {
  Runs runs = sound_runs();
  for (const std::string& form : all_forms(judged(runs)))
    EXPECT_THAT(form, Not(HasSubstr("unevenly")));
  runs[1].uneven = true;
  for (const std::string& form : all_forms(judged(runs))) EXPECT_THAT(form, HasSubstr("unevenly"));
  EXPECT_THAT(study_junit(judged(runs)), HasSubstr(R"(failures="0" errors="0" skipped="1")"));
  EXPECT_THAT(study_junit(judged(runs, true)), HasSubstr(R"(failures="1")"));
}

TEST(StudyReport, WhatIsInconclusivePassesInNoForm) {
  const Verification study = judged(runs_with({3e-3, 6e-4, 1e-4}));
  for (const std::string& form : all_forms(study))
    EXPECT_THAT(lower_case(form), HasSubstr("inconclusive"));
  EXPECT_EQ(study_json(study)["passed"], false);
  EXPECT_THAT(study_junit(study), HasSubstr(R"(failures="1")"));
}

TEST(StudyReport, TheTextEndsWithOneVerdictAndShowsRelativeErrors) {
  const std::string text = study_text(judged(sound_runs(), false, {"fluid.density=1.1"}));
  EXPECT_THAT(text,
              testing::EndsWith(
                  "\nVerdict: PASSED, with 1 of 1 expectation met; fluid.pressure is missing\n"));
  EXPECT_THAT(text, HasSubstr("2.000e-04  1.000e-04   3.00"));
  EXPECT_THAT(study_junit(judged(sound_runs())), HasSubstr("\nfluid.velocity\n"));
  EXPECT_THAT(study_text(judged(sound_runs(), false, {}, {})),
              HasSubstr("Verdict: nothing was judged"));
}

TEST(StudyReport, AnExactQuantityGetsALineAndNoPlot) {
  const Verification study = judged(runs_with({1e-16, 3e-16, 2e-16}));
  EXPECT_THAT(study_html(study, ""),
              testing::AllOf(HasSubstr("exact to rounding"), Not(HasSubstr("<svg"))));
  EXPECT_THAT(study_svg(study),
              testing::AllOf(HasSubstr("exact to rounding"), Not(HasSubstr("<circle"))));
}

}  // namespace

}  // namespace fsi_analytic
