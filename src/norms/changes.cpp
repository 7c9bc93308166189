#include "norms/changes.hpp"

#include "norms/pressure_level.hpp"
#include "norms/quantity_total.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// One instant of one series, as a step of each run.
using SharedStep = std::vector<CountedStep>;

std::vector<SharedStep> shared_steps(const std::vector<const Measurement*>& runs) {
  std::vector<SharedStep> all;
  for (const CountedStep& first : runs[0]->steps) {
    const ErrorReport& report = runs[0]->report;
    if (report.from < report.to && same_time(first.time, report.from, report.dt)) continue;
    SharedStep shared;
    for (const Measurement* run : runs) {
      const auto same = std::ranges::find_if(run->steps, [&](const CountedStep& step) {
        return step.series == first.series && same_time(step.time, first.time, run->report.dt);
      });
      if (same != run->steps.end()) shared.push_back(*same);
    }
    if (shared.size() == runs.size()) all.push_back(std::move(shared));
  }
  return all;
}

bool have_same_fields(const Snapshot& a, const Snapshot& b) {
  const auto same_field = [](const FieldValues& x, const FieldValues& y) {
    return x.quantity == y.quantity && x.values.size() == y.values.size();
  };
  const auto same_part = [&](const DiscreteFields& x, const DiscreteFields& y) {
    return std::ranges::equal(x.fields, y.fields, same_field);
  };
  return a.mesh->topology == b.mesh->topology && std::ranges::equal(a.parts, b.parts, same_part);
}

/// Returns fields whose distance from the solution's interpolant is the difference of two runs.
/// Their nodes may have moved differently, so it is the errors at the nodes that are subtracted.
DiscreteFields as_error_of_interpolant(const Model& model, const DiscreteFields& coarser,
                                       DiscreteFields finer) {
  finer.against_interpolant = true;
  for (std::size_t k = 0; k < finer.fields.size(); ++k) {
    const FieldValues& before = coarser.fields[k];
    const std::vector<double> exact = exact_values(model, before.quantity, coarser.conventions,
                                                   sites_of(coarser, before), coarser.time);
    for (std::size_t i = 0; i < exact.size(); ++i)
      finer.fields[k].values[i] -= before.values[i] - exact[i];
  }
  return finer;
}

}  // namespace

std::vector<ErrorReport> changes_between(const std::vector<const Measurement*>& runs) {
  const std::vector<SharedStep> steps = shared_steps(runs);
  if (steps.empty()) return {};
  std::vector<std::map<Quantity, NormSum>> sums(runs.size());
  for (const SharedStep& shared : steps) {
    // The instants share the window equally, so that a change can be compared with an error.
    const auto instants = std::ranges::count(steps, shared[0].series,
                                             [](const SharedStep& each) { return each[0].series; });
    const double duration = runs[0]->report.to - runs[0]->report.from;
    const double weight = duration > 0 ? duration / static_cast<double>(instants) : 1;
    Snapshot coarser = read_with_levelled_stresses(*runs[0]->run, shared[0].series, shared[0].step);
    for (std::size_t i = 1; i < runs.size(); ++i) {
      const Run& run = *runs[i]->run;
      Snapshot finer = read_with_levelled_stresses(run, shared[i].series, shared[i].step);
      if (!have_same_fields(coarser, finer)) return {};
      const double constant = shared[i].pressure_constant - shared[i - 1].pressure_constant;
      for (std::size_t part = 0; part < finer.parts.size(); ++part) {
        const DiscreteFields change =
            as_error_of_interpolant(run.model(), coarser.parts[part], finer.parts[part]);
        const std::vector<FieldError> found = compare(run.model(), change);
        for (std::size_t k = 0; k < found.size(); ++k) {
          const Quantity quantity = change.fields[k].quantity;
          sums[i][quantity].add(found[k].over_cells, is_pressure(quantity) ? constant : 0, weight);
        }
      }
      coarser = std::move(finer);
    }
  }

  std::vector<ErrorReport> reports;
  for (std::size_t i = 1; i < runs.size(); ++i) {
    ErrorReport& report = reports.emplace_back(runs[i]->report);
    for (auto& [quantity, errors] : report.errors) {
      if (!sums[i].contains(quantity)) return {};
      errors.norms = sums[i][quantity].norms();
      errors.scaled = sums[i][quantity].scaled_error(
          typical_size(runs[i]->run->model(), runs[i]->probes.at(quantity).back()));
    }
  }
  return reports;
}

}  // namespace fsi_analytic
