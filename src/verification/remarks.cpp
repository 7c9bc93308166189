#include "verification/remarks.hpp"

#include "solution/parameters.hpp"
#include "support/text.hpp"
#include "verification/controls.hpp"
#include "verification/couplings.hpp"

namespace fsi_analytic {
namespace {

using Remarks = std::vector<Remark>;

struct Constant {
  std::string key;   ///< Its name in the case file.
  std::string term;  ///< The name of the fault that a wrong value of it is.
  double value;
};

/// The material constants that enter the equations of the measured regions.
std::vector<Constant> constants_of(const Verification& study) {
  const Parameters& parameters = study.loaded.description.parameters;
  std::vector<Constant> constants;
  const CouplingReport* coupling = coupling_of(study.finest(), study.options);
  for (const Region region : both_regions) {
    const bool is_coupled = coupling != nullptr && coupling->tested_region() == region;
    if (!study.finest().has(motion_of(region)) && !is_coupled) continue;
    const std::string density = fmt::format("{}.density", name(region));
    if (inertia(parameters, region) > 0)
      constants.push_back({density, density, inertia(parameters, region)});
    if (const auto& formula =
            region == Region::fluid ? parameters.fluid.viscosity_law : parameters.solid.energy) {
      for (const auto& [constant, value] : formula->constants()) {
        const std::string key = fmt::format("{}.constants.{}", name(region), constant);
        constants.push_back({key, key, value});
      }
      continue;
    }
    constants.push_back(
        region == Region::fluid
            ? Constant{"fluid.viscosity", "fluid.viscosity", parameters.fluid.viscosity}
            : Constant{"solid.shear_modulus", "solid.modulus", parameters.solid.shear_modulus});
  }
  return constants;
}

void remark_on_constants(Remarks& remarks, const Verification& study) {
  const std::string advice =
      fmt::format("Change the case with --set, or take the preset {}-manufactured",
                  study.loaded.model().placement.tube ? "tube" : "channel");
  const std::vector<Constant> constants = constants_of(study);
  std::vector<std::string> ones;
  for (auto constant = constants.begin(); constant != constants.end(); ++constant) {
    if (constant->value == 1) ones.push_back(constant->key);
    const auto twin =
        std::ranges::find(constants.begin(), constant, constant->value, &Constant::value);
    if (twin == constant || constant->value == 1) continue;
    const std::string brief = fmt::format("{} equals {}", twin->key, constant->key);
    remarks.push_back(
        {brief,
         fmt::format("{}, so a solver that takes one for the other gets the same verdict. {}",
                     brief, advice)});
  }
  if (ones.empty()) return;
  const bool hides_viscosity = ones[0] == "fluid.density";
  remarks.push_back(
      {"a 1 hides " + join(ones, " and "),
       fmt::format(
           "{} {} 1, so a solver that leaves {} out gets the same verdict{}. {}",
           join(ones, " and "), ones.size() == 1 ? "is" : "are", ones.size() == 1 ? "it" : "them",
           hides_viscosity ? ", as does one that confuses kinematic and dynamic viscosity" : "",
           advice)});
}

void remark_on_copies(Remarks& remarks, const Verification& study) {
  std::vector<std::string> names;
  for (const auto& [quantity, errors] : study.finest().errors) {
    if (study.is_expected(quantity) && equals_exact_values(errors))
      names.push_back(traits(quantity).name);
  }
  if (names.empty()) return;
  remarks.push_back(
      {"the nodal values may be a copy of ours",
       fmt::format("the nodal values of {} equal ours to rounding, so they may be a copy of ours. "
                   "Check that the solver writes its own solution, and not its reference",
                   join(names, " and "))});
}

void remark_on_pressure(Remarks& remarks, const Verification& study, Region region,
                        const std::vector<Quantity>& zero_arrays) {
  const Quantity pressure =
      region == Region::fluid ? Quantity::fluid_pressure : Quantity::solid_pressure;
  const std::string& subject = traits(pressure).name;
  const auto motion = std::ranges::find(study.options.expectations, traits(motion_of(region)).name,
                                        &Expectation::name);
  if (motion == study.options.expectations.end() || study.is_expected(pressure)) return;
  const ErrorCurve* curve = study.find(pressure);
  if (curve == nullptr) {
    const bool is_unknown =
        region == Region::fluid || !is_compressible(study.loaded.description.parameters.solid);
    if (is_unknown && std::ranges::count(zero_arrays, pressure) == 0)
      remarks.push_back(
          {subject + " is missing", fmt::format("the results have no {0}, so it is not checked. "
                                                "Write it, or name its array with --field {0}=NAME",
                                                subject)});
    return;
  }
  if (curve->above_floor < curve->sizes.size()) return;
  // Taylor-Hood elements have one order less in the pressure, and splitting schemes less still.
  const double order = curve->pairwise.back();
  const double usual = motion->order - 1;
  const bool is_losing = curve->flat.back() && order < motion->order - 2 * study.options.tolerance;
  if (!(order > clearly_falling) || (order >= usual - study.options.tolerance && !is_losing))
    return;
  remarks.push_back({fmt::format("{} has only order {:.1f}", subject, order),
                     fmt::format("{0} {1} order {2:.2f} on the finest pair. A splitting scheme may "
                                 "rightly have that; to hold yours to more, add --expect {0}={3}",
                                 subject, is_losing ? "falls to" : "has only", order,
                                 order < usual ? usual : motion->order)});
}

/// The manufactured solution starts from rest, and is most strained after half a period.
void remark_on_window(Remarks& remarks, const Verification& study) {
  const std::optional<Manufactured>& manufactured =
      study.loaded.description.parameters.manufactured;
  const ErrorReport& finest = study.finest();
  constexpr double near_peak = 0.4;
  if (!manufactured || finest.from < 0 || !(finest.to < near_peak * manufactured->period)) return;
  remarks.push_back(
      {"the runs end before the strain is large",
       fmt::format("the runs end at t = {:.6g}, before the strain peaks at {:.6g}, so a wrong law "
                   "or a wrong nonlinear term may pass. Let them reach that time",
                   finest.to, manufactured->period / 2)});
}

void remark_on_assignment(Remarks& remarks, const Verification& study) {
  const Assignment& assignment = *study.options.assignment;
  const QuantityErrors& first = study.finest().errors.begin()->second;
  if (!assignment.meshes.empty() && !assignment.meshes.back().is_used &&
      first.covered < 0.75 * assignment.meshes.back().share) {
    const std::string brief =
        fmt::format("the results cover {:.0f}% of the domain", 100 * first.covered);
    remarks.push_back({brief, brief + ". The command does not name {mesh}, so they are taken to be "
                                      "on a symmetric part that the solver has meshed itself"});
  }
  const ErrorReport& finest = study.finest();
  if (keeps_its_spacing(study)) {
    const std::string brief = fmt::format("every level's results are {:.6g} apart", finest.spacing);
    remarks.push_back({brief, brief + ", so they do not show that the step has shrunk. Check that "
                                      "the solver takes {dt}, or the steps of {case}"});
  }
  const TimeOptions& asked = finest.options.times;
  if (!asked.from && !asked.time &&
      finest.from > study.loaded.description.times.front() + finest.dt / 2) {
    const std::string brief = fmt::format("nothing is measured before t = {:.6g}", finest.from);
    remarks.push_back({brief, brief + ", since the results start only there"});
  }
  if (study.curves[0].pairwise.size() == 1 && study.verdict == Verdict::passed)
    remarks.push_back({"there is only one order",
                       "one order cannot show whether the orders have settled; add a level"});
  if (study.curves[0].is_of_changes()) {
    remarks.push_back(
        {"only the order in time is judged",
         "the orders are those of the changes from level to level, so an error that does not "
         "depend on the time step is put down to the mesh. --vary both judges that error too"});
  }
  remarks.insert(remarks.end(), assignment.remarks.begin(), assignment.remarks.end());
}

}  // namespace

std::vector<std::string> terms_hidden_by_ones(const Verification& study) {
  std::vector<std::string> terms;
  for (const Constant& constant : constants_of(study)) {
    if (constant.value == 1) terms.push_back(constant.term);
  }
  return terms;
}

std::vector<Remark> find_remarks(const Verification& study,
                                 const std::vector<Quantity>& zero_arrays) {
  Remarks remarks;
  for (const Quantity quantity : zero_arrays) {
    const std::string& subject = traits(quantity).name;
    remarks.push_back(
        {subject + " is zero and not measured",
         fmt::format("the array for {} is zero throughout the region, where the solution is not. "
                     "So it is no field of that region, and is not measured",
                     subject)});
  }
  if (study.orders.empty()) return remarks;
  remark_on_copies(remarks, study);
  for (const Region region : both_regions) remark_on_pressure(remarks, study, region, zero_arrays);
  remark_on_constants(remarks, study);
  remark_on_window(remarks, study);
  std::ranges::move(remarks_on_coupling(study), std::back_inserter(remarks));
  if (study.options.assignment) remark_on_assignment(remarks, study);
  return remarks;
}

}  // namespace fsi_analytic
