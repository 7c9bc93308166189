// Test results in the form that CI systems show.
#pragma once

#include <string>
#include <vector>

namespace fsi_analytic {

enum class TestOutcome { passed, failure, error, skipped };

struct TestResult {
  std::string name;
  TestOutcome outcome;
  std::string message;
};

struct TestSuite {
  std::string name;
  std::vector<TestResult> tests;
  std::string output;
  std::string class_name = "convergence";  ///< CI systems show this, and not the suite's name.
};

std::string junit_xml(const std::vector<TestSuite>& suites);

}  // namespace fsi_analytic
