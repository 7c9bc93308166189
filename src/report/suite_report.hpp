// The reports of `study`, on one case or several.
#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "case/json.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

struct CaseOutcome {
  [[nodiscard]] Verdict verdict() const { return study ? study->verdict : Verdict::failed; }
  [[nodiscard]] bool passed() const { return verdict() == Verdict::passed; }

  std::string name;
  std::string summary;
  std::optional<Verification> study;  ///< There is one if at least two levels could be measured.
  std::string trouble;                ///< Why not all levels could be.
  std::string log;                    ///< The end of the log of the command that failed.
  std::exception_ptr exception;       ///< It is set if the trouble was thrown, as a refusal is.
  std::string lone_level;             ///< The errors and the diagnosis, if only one level could be.
  std::vector<std::string> reused;    ///< The levels that this call has not run itself.
};

std::string suite_text(const std::vector<CaseOutcome>& cases);
std::string suite_html(const std::vector<CaseOutcome>& cases);
std::string suite_junit(const std::vector<CaseOutcome>& cases);
/// With one case, it also has that study's keys at the top.
Json suite_json(const std::vector<CaseOutcome>& cases);

}  // namespace fsi_analytic
