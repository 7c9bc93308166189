// A convergence study in each form that `converge` writes.
#pragma once

#include "case/json.hpp"
#include "report/junit.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

/// Such as "PASSED".
std::string in_capitals(Verdict verdict);
/// Such as "Verdict: PASSED, with 2 of 2 expectations met".
std::string overall_verdict(const Verification& study);

std::string study_text(const Verification& study);
Json study_json(const Verification& study);
std::string study_csv(const Verification& study);
TestSuite study_suite(const Verification& study);
std::string study_junit(const Verification& study);
std::string study_latex(const Verification& study);
/// Log-log plots with reference slopes.
std::string study_svg(const Verification& study);
/// `subject` says which case it is.
std::string study_html(const Verification& study, const std::string& subject);
/// The body of that page.
std::string study_section(const Verification& study, const std::string& subject);

}  // namespace fsi_analytic
