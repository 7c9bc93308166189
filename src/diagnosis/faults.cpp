#include "diagnosis/faults.hpp"

#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

std::vector<Fault> possible_faults(const Parameters& parameters) {
  std::vector<Fault> all;
  for (const auto part : {fluid_faults, wall_faults, interface_faults})
    std::ranges::move(part(parameters), std::back_inserter(all));
  if (!has_body_force(parameters))
    std::erase_if(all, [](const Fault& fault) { return contains(fault.name, "body-force"); });
  return all;
}

}  // namespace fsi_analytic
