// The reports of `study`, on one case or several.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "convergence/study.hpp"

namespace fsi_analytic {

struct CaseOutcome {
  [[nodiscard]] bool passed() const { return study && study->verdict() == Verdict::passed; }

  std::string name;
  std::string summary;
  std::optional<Study> study;
  std::string trouble;  ///< Why there is no study
  std::string log;      ///< The end of the failed command's
};

/// What follows the cases' own output.
std::string suite_text(const std::vector<CaseOutcome>& cases);
std::string suite_html(const std::vector<CaseOutcome>& cases);
std::string suite_junit(const std::vector<CaseOutcome>& cases);
/// With one case, it also has that study's keys at the top.
Json suite_json(const std::vector<CaseOutcome>& cases);

}  // namespace fsi_analytic
