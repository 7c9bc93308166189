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

Verdict verdict_on(const std::vector<CaseOutcome>& cases) {
  Verdict verdict = Verdict::passed;
  for (const CaseOutcome& outcome : cases) verdict = worse_of(verdict, outcome.verdict());
  return verdict;
}

std::string suite_verdict(const std::vector<CaseOutcome>& cases) {
  std::vector<std::string> reused;
  for (const CaseOutcome& outcome : cases) {
    if (!outcome.reused.empty())
      reused.push_back(fmt::format("; reused for {}: {}", outcome.name, join(outcome.reused)));
  }
  return fmt::format("Verdict: {}, with {} of {} passed{}", in_capitals(verdict_on(cases)),
                     std::ranges::count_if(cases, &CaseOutcome::passed),
                     counted(cases.size(), "case"), join(reused, ""));
}

/// The terms that some passing case has measured, or those that none has.
std::vector<std::string> terms_that_are(bool covered, const std::vector<CaseOutcome>& cases) {
  std::vector<std::string> terms;
  std::ranges::copy_if(term_names(), std::back_inserter(terms), [&](const std::string& term) {
    return covered == std::ranges::any_of(cases, [&](const CaseOutcome& outcome) {
             return outcome.study && outcome.passed() &&
                    std::ranges::count(outcome.study->untested, term) == 0 &&
                    std::ranges::count(outcome.study->hidden, term) == 0;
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
  if (!outcome.trouble.empty()) return outcome.trouble;
  const Verification& study = *outcome.study;
  if (!study.diagnosis.findings.empty()) return study.diagnosis.findings[0].fault;
  std::vector<std::string> parts;
  for (const Expectation& expected : study.options.expectations) {
    const ErrorCurve& curve = *study.find(expected.quantity, expected.norm);
    parts.push_back(fmt::format("{} {}", curve.name(),
                                curve.is_at_floor() ? "exact" : short_number(curve.fitted, 3)));
  }
  for (const Check& check : study.objections) add_to(parts, {"not shown: " + check.subject});
  if (!study.doubts.empty()) parts.push_back(counted(study.doubts.size(), "doubt"));
  return join(parts);
}

Table verdict_table(const std::vector<CaseOutcome>& cases) {
  Table table{{"case", "verdict", "orders, or the fault"}, {}, "lll"};
  for (const CaseOutcome& outcome : cases)
    table.rows.push_back({outcome.name, in_capitals(outcome.verdict()), gist_of(outcome)});
  return table;
}

std::string case_section(const CaseOutcome& outcome) {
  std::string texts;
  for (const std::string& text : {outcome.lone_level, outcome.log}) {
    if (!text.empty()) texts += "<pre>" + escape_xml_lines(text) + "</pre>\n";
  }
  if (outcome.study)
    return study_section(*outcome.study, fmt::format("{}: {}.", outcome.name, outcome.summary)) +
           texts;
  return fmt::format(
      "<p class=\"verdict failed\">Verdict: FAILED, with nothing to judge</p>\n<p>{}</p>\n{}",
      escape_xml(outcome.trouble), texts);
}

}  // namespace

std::string suite_text(const std::vector<CaseOutcome>& cases) {
  std::string text;
  for (const CaseOutcome& outcome : cases) {
    const std::string found = outcome.study ? study_text(*outcome.study) : outcome.lone_level;
    if (!found.empty()) text += fmt::format("\n{}: {}\n{}", outcome.name, outcome.summary, found);
  }
  if (cases.size() == 1)
    return cases[0].study ? text : text + "Verdict: FAILED, with nothing to judge\n";
  return fmt::format("{}\n{}{}\n{}\n", text, verdict_table(cases).text(),
                     join(coverage_lines(cases), "\n"), suite_verdict(cases));
}

std::string suite_html(const std::vector<CaseOutcome>& cases) {
  const std::string title = "Verification study";
  if (cases.size() == 1) return html_page(title, case_section(cases[0]));
  std::string body = fmt::format("<p class=\"verdict {}\">{}</p>\n{}", name(verdict_on(cases)),
                                 suite_verdict(cases), verdict_table(cases).html());
  for (const std::string& line : coverage_lines(cases)) body += "<p>" + escape_xml(line) + "</p>\n";
  for (const CaseOutcome& outcome : cases)
    body += fmt::format("<h1>{}</h1>\n{}", escape_xml(outcome.name), case_section(outcome));
  return html_page(title, body);
}

std::string suite_junit(const std::vector<CaseOutcome>& cases) {
  std::vector<TestSuite> suites;
  for (const CaseOutcome& outcome : cases) {
    TestSuite& suite = suites.emplace_back(outcome.study ? study_suite(*outcome.study)
                                                         : TestSuite{.output = outcome.lone_level});
    suite.name = "fsi-analytic study " + outcome.name;
    suite.class_name = outcome.name;
    suite.output += outcome.log;
    if (outcome.trouble.empty()) continue;
    std::erase_if(suite.tests, [&](const TestResult& test) {
      return test.message.starts_with(outcome.trouble);
    });
    suite.tests.push_back({"solver", TestOutcome::error, outcome.trouble});
  }
  return junit_xml(suites);
}

Json suite_json(const std::vector<CaseOutcome>& cases) {
  const Verdict verdict = verdict_on(cases);
  Json json{{"format_version", 1},
            {"passed", verdict == Verdict::passed},
            {"covered", terms_that_are(true, cases)}};
  Json each = Json::array();
  for (const CaseOutcome& outcome : cases) {
    Json& entry =
        each.emplace_back(Json{{"case", outcome.name}, {"passed", false}, {"verdict", "failed"}});
    if (!outcome.reused.empty()) entry["reused"] = outcome.reused;
    entry.update(outcome.study ? study_json(*outcome.study)
                               : Json{{"failures", {outcome.trouble}}});
    if (!outcome.trouble.empty()) entry["log"] = outcome.log;
    if (!outcome.lone_level.empty()) entry["lone_level"] = outcome.lone_level;
  }
  if (cases.size() == 1) json.update(each[0]);
  json.update({{"verdict", name(verdict)}, {"cases", each}});
  return json;
}

}  // namespace fsi_analytic
