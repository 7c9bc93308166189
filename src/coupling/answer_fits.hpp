// Fits the partner's answers with the exact data, changed in one known way at a time.
#pragma once

#include "coupling/answers.hpp"
#include "diagnosis/diagnose.hpp"

namespace fsi_analytic {

struct Lag {
  double steps;  ///< In time windows
  double uncertainty;
};

struct AnswerFits {
  std::vector<Factor> factors;
  std::optional<Lag> lag;         ///< There is none if the answers cannot show it.
  std::vector<Finding> findings;  ///< The change that explains the error, and any that do as well
};

/// The answers are finite.
AnswerFits fit_answers(const Answers& answers);

}  // namespace fsi_analytic
