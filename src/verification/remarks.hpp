// The limits of what a verdict means. They fail nothing, but a reader must not miss them.
#pragma once

#include "verification/verification.hpp"

namespace fsi_analytic {

/// The terms of the measured regions whose constant is 1, by the names of their faults.
std::vector<std::string> terms_hidden_by_ones(const Verification& study);

/// `zero_arrays` are the quantities that were left out for being zero.
std::vector<Remark> find_remarks(const Verification& study,
                                 const std::vector<Quantity>& zero_arrays);

}  // namespace fsi_analytic
