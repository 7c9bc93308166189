// Decides which faults explain a residual. A false name is worse than none, so a fault is named
// only if it stands above the noise, and if no equation still fails with it.
#pragma once

#include "diagnosis/fit.hpp"

namespace fsi_analytic {

struct Explanation {
  [[nodiscard]] bool is_empty() const { return fit.faults.empty() && failing.empty(); }

  Fit fit;  ///< It has two faults, one or none.
  /// For each of its faults, these fits are about as good with another fault in that one's place.
  std::vector<std::vector<Fit>> rivals{};
  std::vector<Equation> failing{};  ///< If no fault explains the residual, it sits in these.
};

Explanation explain(const FaultFitter& fitter);

/// Of some equations that a residual does not satisfy, returns those in which its cause lies.
std::vector<Equation> seats_of(const ResidualTable& table, const Eigen::VectorXd& residual,
                               std::vector<Equation> failing);

}  // namespace fsi_analytic
