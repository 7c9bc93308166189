// A convergence study in each form that `converge` writes.
#pragma once

#include "convergence/study.hpp"
#include "report/junit.hpp"

namespace fsi_analytic {

/// Such as "Verdict: PASSED, with 2 of 2 expectations met".
std::string overall_verdict(const Study& study);

std::string study_text(const Study& study);
std::string study_csv(const Study& study);
TestSuite study_suite(const Study& study);
std::string study_junit(const Study& study);
std::string study_latex(const Study& study);
/// Log-log plots with reference slopes.
std::string study_svg(const Study& study);
/// `subject` says which case it is.
std::string study_html(const Study& study, const std::string& subject);
/// The body of that page.
std::string study_section(const Study& study, const std::string& subject);

}  // namespace fsi_analytic
