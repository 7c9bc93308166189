#include "report/suite_report.hpp"

#include <algorithm>

#include "diagnosis/reach.hpp"
#include "report/page.hpp"
#include "report/study_report.hpp"
#include "report/table.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

bool all_passed(const std::vector<CaseOutcome>& cases) {
  return std::ranges::all_of(cases, &CaseOutcome::passed);
}

std::string suite_verdict(const std::vector<CaseOutcome>& cases) {
  return fmt::format("Verdict: {}, with {} of {} passed", all_passed(cases) ? "PASSED" : "FAILED",
                     std::ranges::count_if(cases, &CaseOutcome::passed),
                     counted(cases.size(), "case"));
}

/// The terms that some passing case shows, or those that none does.
std::vector<std::string> terms_that_are(bool covered, const std::vector<CaseOutcome>& cases) {
  std::vector<std::string> terms;
  std::ranges::copy_if(term_names(), std::back_inserter(terms), [&](const std::string& term) {
    return covered == std::ranges::any_of(cases, [&](const CaseOutcome& outcome) {
             return outcome.study && outcome.passed() &&
                    std::ranges::count(outcome.study->untested, term) == 0;
           });
  });
  return terms;
}

std::vector<std::string> coverage_lines(const std::vector<CaseOutcome>& cases) {
  const auto listed = [&](bool covered) {
    const std::vector<std::string> terms = terms_that_are(covered, cases);
    return terms.empty() ? "none" : join(terms);
  };
  return {"The passing cases cover: " + listed(true), "They leave out: " + listed(false)};
}

std::string gist_of(const CaseOutcome& outcome) {
  if (!outcome.study) return outcome.trouble;
  const Verification& study = *outcome.study;
  if (study.diagnosis && !study.diagnosis->findings.empty())
    return study.diagnosis->findings[0].fault;
  std::vector<std::string> parts;
  for (const Expectation& expected : study.options.expectations) {
    const ErrorCurve& curve = *study.find(expected.quantity, expected.norm);
    parts.push_back(fmt::format("{} {}", curve.name(),
                                curve.is_at_floor() ? "exact" : short_number(curve.fitted, 3)));
  }
  if (!study.doubts.empty()) parts.push_back(counted(study.doubts.size(), "doubt"));
  return join(parts);
}

Table verdict_table(const std::vector<CaseOutcome>& cases) {
  Table table{{"case", "verdict", "orders, or the fault"}, {}, "lll"};
  for (const CaseOutcome& outcome : cases)
    table.rows.push_back({outcome.name, outcome.passed() ? "PASSED" : "FAILED", gist_of(outcome)});
  return table;
}

std::string case_section(const CaseOutcome& outcome) {
  if (outcome.study)
    return study_section(*outcome.study, fmt::format("{}: {}.", outcome.name, outcome.summary));
  return fmt::format(
      "<p class=\"verdict failed\">Verdict: FAILED, with nothing to judge</p>\n<p>{}</p>\n{}",
      escape_xml(outcome.trouble),
      outcome.log.empty() ? "" : "<pre>" + escape_xml_lines(outcome.log) + "</pre>\n");
}

}  // namespace

std::string suite_text(const std::vector<CaseOutcome>& cases) {
  std::string text;
  for (const CaseOutcome& outcome : cases) {
    if (outcome.study)
      text +=
          fmt::format("\n{}: {}\n{}", outcome.name, outcome.summary, study_text(*outcome.study));
  }
  if (cases.size() == 1) return cases[0].study ? text : "Verdict: FAILED, with nothing to judge\n";
  return fmt::format("{}\n{}{}\n{}\n", text, verdict_table(cases).text(),
                     join(coverage_lines(cases), "\n"), suite_verdict(cases));
}

std::string suite_html(const std::vector<CaseOutcome>& cases) {
  const std::string title = "Verification study";
  if (cases.size() == 1) return html_page(title, case_section(cases[0]));
  std::string body =
      fmt::format("<p class=\"verdict {}\">{}</p>\n{}", all_passed(cases) ? "passed" : "failed",
                  suite_verdict(cases), verdict_table(cases).html());
  for (const std::string& line : coverage_lines(cases)) body += "<p>" + escape_xml(line) + "</p>\n";
  for (const CaseOutcome& outcome : cases)
    body += fmt::format("<h1>{}</h1>\n{}", escape_xml(outcome.name), case_section(outcome));
  return html_page(title, body);
}

std::string suite_junit(const std::vector<CaseOutcome>& cases) {
  std::vector<TestSuite> suites;
  for (const CaseOutcome& outcome : cases) {
    suites.push_back(
        outcome.study
            ? study_suite(*outcome.study)
            : TestSuite{"", {{"solver", TestOutcome::error, outcome.trouble}}, outcome.log});
    suites.back().name = "fsi-analytic study " + outcome.name;
  }
  return junit_xml(suites);
}

Json suite_json(const std::vector<CaseOutcome>& cases) {
  Json json{{"format_version", 1},
            {"passed", all_passed(cases)},
            {"covered", terms_that_are(true, cases)}};
  Json each = Json::array();
  for (const CaseOutcome& outcome : cases) {
    Json& entry =
        each.emplace_back(Json{{"case", outcome.name}, {"passed", false}, {"verdict", "failed"}});
    entry.update(outcome.study ? study_json(*outcome.study)
                               : Json{{"failures", {outcome.trouble}}, {"log", outcome.log}});
  }
  if (cases.size() == 1) json.update(each[0]);
  json.update({{"verdict", all_passed(cases) ? "passed" : "failed"}, {"cases", each}});
  return json;
}

}  // namespace fsi_analytic
