// What `couple` says before it joins.
#pragma once

#include "coupling/exact_interface.hpp"

namespace fsi_analytic {

/// Lines on what we will write and read, in which scheme, and over which network.
std::string describe_role(const Role& role, const ExactInterface& exact, double start);

/// What in the configuration would spoil the test, or limit its order. `times` are the case's.
Warnings find_inconsistencies(const Role& role, const ExactInterface& exact,
                              const std::vector<double>& times);

}  // namespace fsi_analytic
