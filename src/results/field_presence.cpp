// Fields that a result has on only some of its blocks, or at only some of its steps.
#include "results/coverage.hpp"
#include "results/result.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// The first step after the initial state that the options let count, as far as the times tell.
std::size_t step_to_survey(const std::vector<double>& times, const TimeOptions& options) {
  const auto is_too_early = [&](double time) {
    const double spacing = times[1] - times[0];
    if (options.time) return time < *options.time && !same_time(time, *options.time, spacing);
    return options.from && (time < *options.from || same_time(time, *options.from, spacing));
  };
  return std::max<std::ptrdiff_t>(1, std::ranges::find_if_not(times, is_too_early) - times.begin());
}

}  // namespace

void Result::survey_later_step(std::size_t series) {
  const std::vector<Step>& steps = series_[series].steps;
  if (steps.size() < 2) return;
  const std::size_t step =
      std::min(step_to_survey(timelines_[series].known_times(), options_.times), steps.size() - 1);
  try {
    const Dataset dataset = load(steps[step]);
    if (topology_of(dataset.blocks, options_.domain.regions) == meshes_[series]->topology)
      return inventories_[series].add(*meshes_[series], dataset.blocks);
    Warnings repeated_later;
    const double time = timelines_[series].time_of(step, dataset.time, repeated_later);
    inventories_[series].add(*divide(dataset, time), dataset.blocks);
  } catch (const std::runtime_error&) {
    return;  // Its damage is reported if the step is measured.
  }
}

void Result::find_partial_fields() {
  for (const auto& [quantity, source] : matches_) {
    if (source.support == Support::interface || quantity == Quantity::mesh_displacement) continue;
    const std::vector<Subdomain>& subdomains = meshes_[source.series]->subdomains;
    std::vector<const Mesh*> with;
    std::vector<const Mesh*> without;
    for (std::size_t i = 0; i < subdomains.size(); ++i) {
      if (subdomains[i].support == source.support)
        (inventories_[source.series].has_on(i, source) ? with : without)
            .push_back(&subdomains[i].mesh);
    }
    const auto is_covered = [&](const Mesh* part) { return is_covered_by(*part, with); };
    if (with.empty() || std::ranges::all_of(without, is_covered)) continue;
    partial_fields_[quantity] = fmt::format(
        "{0} is measured on only a part of its region, since some blocks lack {1}; write it on "
        "all, "
        "or add --field {0}=NAME or =none",
        traits(quantity).name, source.describe());
  }
}

bool Result::is_missing(Quantity quantity, std::size_t series, std::size_t step) const {
  const Source& source = matches_.at(quantity);
  return step == 0 && source.series == series && !inventories_[series].has_in_first_step(source);
}

void Result::require_fields(std::size_t series, std::size_t subdomain, const Dataset& dataset,
                            double time) const {
  const Subdomain& cells = meshes_[series]->subdomains[subdomain];
  for (const auto& [quantity, source] : matches_) {
    if (quantity != Quantity::mesh_displacement && inventories_[series].has_on(subdomain, source) &&
        !source.is_on(cells, dataset.blocks))
      refuse("{}: at time {} it lacks {}, which an earlier step has",
             dataset.blocks[cells.block].name, time, traits(quantity).name);
  }
}

void Result::note_gaps(Snapshot& snapshot, std::size_t series, std::size_t step,
                       const Dataset& dataset) const {
  for (const auto& match : matches_) {
    if (is_missing(match.first, series, step)) snapshot.missing.push_back(match.first);
  }
  snapshot.omissions = partial_fields_;
  for (const Source& source : inventories_[series].new_in(*snapshot.result_mesh, dataset.blocks)) {
    for (const Quantity quantity : not_found_) {
      if (!is_named_like(source, quantity)) continue;
      snapshot.omissions[quantity] = fmt::format(
          "{} is left out, since the first steps lack it; {} the steps that have it, or add "
          "--field "
          "{}=none",
          source.describe(),
          timelines_[series].known_times().empty() ? "give only" : "with --from or --time, choose",
          traits(quantity).name);
    }
  }
}

}  // namespace fsi_analytic
