#include "diagnosis/run_residuals.hpp"

#include <deque>

#include "diagnosis/checkable.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

/// Returns the instants of the finest run at which all runs can be read. Those in the middle of a
/// difference are preferred, since a scheme's error may alternate from step to step.
std::vector<double> shared_instants(const std::vector<const RunFields*>& runs) {
  const RunFields& finest = *runs[0];
  std::vector<double> instants;
  for (std::size_t i = 0; i < finest.times.size(); ++i) {
    const double time = finest.times[i];
    const std::optional<std::size_t> start = finest.difference_start(time);
    if ((!start || *start + instants_per_difference / 2 == i) &&
        std::ranges::all_of(runs, [&](const RunFields* run) { return run->can_read(time); }))
      instants.push_back(time);
  }
  return instants;
}

/// At a single phase a term may happen to vanish, so there are four times, spaced unevenly. The
/// start is avoided, since a scheme's first steps differ from the rest.
std::vector<double> choose_times(const std::vector<double>& instants) {
  std::vector<double> times;
  for (const double share : {0.27, 0.49, 0.68, 0.93}) {
    const double time =
        instants[static_cast<std::size_t>(share * static_cast<double>(instants.size()))];
    if (times.empty() || time != times.back()) times.push_back(time);
  }
  return times;
}

struct InstantIntegrals {
  WeakForm found, interpolant, rough;
  std::array<ErrorMap, 2> errors{};
  std::array<BoundaryErrors, 2> boundaries{};
};

void integrate_instant(InstantIntegrals& sums, const RunFields& fields, double time, double dt) {
  const Histories histories = fields.read(time);
  for (const Region region : both_regions) {
    if (!fields.has(motion_of(region))) continue;
    const RegionSpan& span = fields.spans[slot(region)];
    ErrorMap& errors = sums.errors[slot(region)] = {span.along, span.across};
    BoundaryErrors& boundaries = sums.boundaries[slot(region)] = BoundaryErrors(span);
    visit_points(fields, region, histories, time, dt, [&](const PointStates& states) {
      sums.found.add(states.found);
      sums.interpolant.add(states.interpolant);
      sums.rough.add(states.rough);
      boundaries.add(states);
      const double volume = states.found.volume;
      const auto square = [&](const Vec3& v) { return volume * dot(v, v); };
      errors.add(states.found.place.z, states.found.place.s,
                 {volume, square(motion_in(states.found).first - states.exact_motion),
                  square(motion_in(states.interpolant).first - states.exact_motion),
                  square(states.exact_motion)});
    });
  }
}

void integrate_run(RunResiduals& run, const RunFields& fields, const std::vector<double>& times) {
  ResidualTable& table = run.table;
  std::vector<InstantIntegrals> instants;
  instants.reserve(times.size());
  for (std::size_t i = 0; i < times.size(); ++i)
    instants.push_back({table.form(i), table.right_form(i), table.right_form(i)});
  run_tasks(times.size(),
            [&](std::size_t i) { integrate_instant(instants[i], fields, times[i], run.dt); });

  const Eigen::Index rows = table.functions.rows();
  run.interpolant.resize(rows * std::ssize(times));
  run.roughness.resize(rows * std::ssize(times));
  for (const InstantIntegrals& instant : instants) {
    const Eigen::Index first = table.residual.size();
    table.add_instant(instant.found);
    run.interpolant.segment(first, rows) = instant.interpolant.integrals.rowwise().sum();
    run.roughness.segment(first, rows) =
        instant.rough.integrals.rowwise().sum() - table.residual.tail(rows);
    for (const std::size_t region : {0, 1}) {
      run.errors[region].add(instant.errors[region]);
      run.boundaries[region].append(instant.boundaries[region]);
    }
  }
  // Some laws have no stress where a cell is inverted, so the solver cannot have used them.
  if (!table.residual.allFinite() || !run.interpolant.allFinite() || !run.roughness.allFinite())
    refuse("{} has inverted cells", run.measurement->report.name);
  for (Eigen::MatrixXd* changes : {&table.fault_changes, &table.scheme_changes}) {
    for (auto column : changes->colwise()) {
      if (!column.allFinite()) column.setZero();
    }
  }
}

/// Runs can be compared if they cover the same part of the domain.
bool have_the_same_spans(const RunFields& a, const RunFields& b) {
  constexpr double most_offset = 0.1;
  const auto agree = [](const Range& x, const Range& y) {
    return x.empty() == y.empty() &&
           (x.empty() ||
            std::abs(x.low - y.low) + std::abs(x.high - y.high) < most_offset * x.width());
  };
  return std::ranges::all_of(both_regions, [&](Region region) {
    const RegionSpan& x = a.spans[slot(region)];
    const RegionSpan& y = b.spans[slot(region)];
    return agree(x.along, y.along) && agree(x.across, y.across) &&
           x.surrounds_axis == y.surrounds_axis;
  });
}

}  // namespace

std::vector<RunResiduals> integrate_runs(const Refinement& study, const RunFields& finest,
                                         const std::vector<Equation>& equations) {
  constexpr std::size_t most_runs = 3;
  std::deque<RunFields> coarser;
  std::vector<const RunFields*> runs{&finest};
  while (runs.size() < std::min(most_runs, study.levels.size())) {
    const Measurement& next = *study.levels[study.levels.size() - 1 - runs.size()].run;
    if (!next.run || !next.report.failures.empty()) break;
    runs.push_back(&coarser.emplace_back(next));
    if (CheckableEquations(*runs.back(), study.exact_region).equations != equations ||
        !have_the_same_spans(finest, *runs.back()) || shared_instants(runs).empty()) {
      runs.pop_back();
      break;
    }
  }

  const std::vector<double> times = choose_times(shared_instants(runs));
  const Model& model = finest.run.model();
  std::vector<RunResiduals> all;
  for (const RunFields* fields : runs) {
    const Refinement::Level& level = study.levels[study.levels.size() - 1 - all.size()];
    TestFunctions functions(model, fields->spans, equations);
    if (!all.empty()) functions.first_mode = all[0].table.functions.first_mode;
    all.push_back({level.run,
                   level.size,
                   std::isnan(level.dt) ? 0 : level.dt,
                   {model.parameters, functions,
                    fields->containing_cells.contains(Quantity::solid_velocity)}});
    integrate_run(all.back(), *fields, times);
  }
  return all;
}

}  // namespace fsi_analytic
