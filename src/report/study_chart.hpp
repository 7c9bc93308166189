// The log-log plot of one quantity's errors in a study.
#pragma once

#include <string>

#include "report/chart.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

Chart quantity_chart(const Verification& study, Quantity quantity);

std::string norm_label(Norm norm);
/// Two decimals, or a dash for NaN.
std::string order_text(double order);

}  // namespace fsi_analytic
