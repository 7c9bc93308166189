#include "diagnosis/faults.hpp"

#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

std::vector<Fault> possible_faults(const Parameters& parameters) {
  std::vector<Fault> all;
  for (const auto part : {fluid_faults, wall_faults, interface_faults, formula_faults})
    std::ranges::move(part(parameters), std::back_inserter(all));
  if (!has_body_force(parameters))
    std::erase_if(all, [](const Fault& fault) { return contains(fault.name, "body-force"); });
  return all;
}

std::map<std::string, double> strength_by_name(const std::vector<Fault>& faults,
                                               const std::vector<double>& strengths) {
  std::map<std::string, double> by_name;
  for (std::size_t i = 0; i < faults.size(); ++i) {
    double& strength = by_name.emplace(faults[i].name, strengths[i]).first->second;
    if (faults[i].name == "solid.law") strength = std::min(strength, strengths[i]);
  }
  return by_name;
}

}  // namespace fsi_analytic
