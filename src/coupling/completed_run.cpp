#include "coupling/completed_run.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

ErrorOptions with_undeformed(Region region, ErrorOptions options) {
  options.frames[slot(region)] = Frame::reference;
  return options;
}

std::vector<Quantity> unknowns_of(Region region, const Parameters& parameters) {
  using enum Quantity;
  if (region == Region::fluid) return {fluid_velocity, fluid_pressure};
  if (is_compressible(parameters.solid)) return {solid_displacement, solid_velocity};
  return {solid_displacement, solid_velocity, solid_pressure};
}

}  // namespace

CompletedRun::CompletedRun(const Measurement& participant, Region played, const Mesh& mesh)
    : Run(participant.run->name, participant.run->loaded,
          with_undeformed(played, participant.run->options)),
      participant_(participant.run),
      series_(participant_->series()),
      quantities_(participant_->quantities()) {
  time_step = participant_->time_step;
  RunSeries exact{.name = fmt::format("the exact {}", fsi_analytic::name(played)),
                  .mesh = std::make_shared<RunMesh>(make_run_mesh({mesh}, model(), {}))};
  const std::size_t of_motion = quantities_.at(motion_of(other_than(played))).series;
  exact.times = series_[of_motion].times;
  for (const CountedStep& step : participant.steps) {
    if (series_[of_motion].times.empty() && step.series == of_motion)
      exact.times.push_back(step.time);
  }
  exact.steps = exact.times.size();
  for (const Quantity quantity : unknowns_of(played, model().parameters)) {
    const QuantityTraits& kind = traits(quantity);
    quantities_[quantity] = {series_.size(), exact.name,      kind.support, kind.name,
                             false,          kind.components, {{kind.name}}};
  }
  series_.push_back(std::move(exact));
}

Snapshot CompletedRun::read(std::size_t series, std::size_t step) const {
  if (series + 1 < series_.size()) return participant_->read(series, step);
  const RunSeries& exact = series_.back();
  Snapshot snapshot{exact.times[step], exact.name, exact.mesh};
  // The region's cells come after the faces of its interface.
  DiscreteFields& part = snapshot.parts.emplace_back(
      exact.mesh->subdomains.back(), snapshot.time + options.shift.with_step(time_step), options,
      exact.name);
  part.points = part.subdomain->mesh.points;
  for (const auto& [quantity, source] : quantities_) {
    if (source.series == series)
      part.fields.push_back(
          {quantity, false,
           exact_values(model(), quantity, part.conventions, part.points, part.time)});
  }
  return snapshot;
}

}  // namespace fsi_analytic
