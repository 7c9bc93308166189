#include "report/junit.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>

#include "support/escape.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

std::string junit_case(const TestResult& test, const std::string& class_name) {
  const std::string_view element =
      std::array{"system-out", "failure", "error", "skipped"}[slot(test.outcome)];
  const std::string attribute = test.outcome == TestOutcome::passed
                                    ? ""
                                    : fmt::format(" message=\"{}\"", escape_xml(test.message));
  return fmt::format("    <testcase classname=\"{4}\" name=\"{0}\"><{1}{2}>{3}</{1}></testcase>\n",
                     escape_xml(test.name), element, attribute, escape_xml_lines(test.message),
                     escape_xml(class_name));
}

}  // namespace

std::string junit_xml(const std::vector<TestSuite>& suites) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
  for (const TestSuite& suite : suites) {
    const auto count = [&](TestOutcome outcome) {
      return std::ranges::count(suite.tests, outcome, &TestResult::outcome);
    };
    xml += fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
        escape_xml(suite.name), suite.tests.size(), count(TestOutcome::failure),
        count(TestOutcome::error), count(TestOutcome::skipped));
    for (const TestResult& test : suite.tests) xml += junit_case(test, suite.class_name);
    xml += fmt::format("    <system-out>{}</system-out>\n  </testsuite>\n",
                       escape_xml_lines(suite.output));
  }
  return xml + "</testsuites>\n";
}

}  // namespace fsi_analytic
