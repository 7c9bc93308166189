#include "results/file_run.hpp"

#include "results/node_positions.hpp"
#include "results/stress_layout.hpp"
#include "run/coverage.hpp"
#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

ErrorOptions with_frame_of_domain(ErrorOptions options) {
  if (std::ranges::count(options.frames, Frame::current) > 0) options.domain.frame = Frame::current;
  return options;
}

}  // namespace

FileRun::FileRun(std::string run_name, const std::vector<Path>& paths, LoadedCase solved,
                 ErrorOptions reading)
    : Run(std::move(run_name), std::move(solved), with_frame_of_domain(std::move(reading))) {
  for (FileSeries& found : find_series(paths, warnings_)) {
    opened_.emplace_back(std::move(found), opened_.size(), *this, known_meshes_, warnings_);
    series_.push_back(opened_.back().summary());
  }
  known_meshes_.close();
  match_quantities();
  if (quantities_.contains(Quantity::solid_stress)) check_stress();
  find_partial_fields();

  const bool has_fluid = quantities_.contains(Quantity::fluid_velocity) ||
                         quantities_.contains(Quantity::fluid_pressure);
  if (model().interface_moves() && has_fluid && !is_deformed(Region::fluid)) {
    warnings_.emplace_back(
        "the fluid's coordinates are undeformed and no array gives its mesh's displacement, so the "
        "nodes are taken to move as ours do. If yours move otherwise, add --field "
        "fluid.displacement=NAME; if the coordinates are deformed, or the mesh stays, add "
        "--fluid-frame current");
  }
}

void FileRun::match_quantities() {
  const bool nonlinear = is_geometrically_nonlinear(model().parameters);
  FieldChoices choices = parse_field_choices(options.fields);
  // In svMultiPhysics's FSI equation, the fluid's Displacement is the time integral of its
  // velocity.
  if (std::ranges::any_of(opened_, &OpenedSeries::is_from_svmultiphysics) &&
      choices.try_emplace(Quantity::mesh_displacement).second && nonlinear) {
    warnings_.emplace_back(
        "the arrays are named as svMultiPhysics names them, so the fluid's Displacement is not "
        "taken to move its mesh (--field fluid.displacement=Displacement would). A struct wall has "
        "no pressure; for one, add --field solid.pressure=none");
  }
  std::vector<Source> arrays;
  for (OpenedSeries& opened : opened_) {
    opened.survey_later_step();
    std::ranges::copy(opened.arrays(), std::back_inserter(arrays));
  }
  quantities_ = match_fields(arrays, choices, warnings_);

  // The fluid is measured where it is in a nonlinear case, and undeformed in a linear one. The
  // displacement of its mesh is needed only to get there from the other frame.
  if (options.frames[slot(Region::fluid)] == (nonlinear ? Frame::current : Frame::reference)) {
    quantities_.erase(Quantity::mesh_displacement);
    choices.try_emplace(Quantity::mesh_displacement);
  }
  std::ranges::copy_if(all_quantities(), std::back_inserter(not_found_), [&](Quantity quantity) {
    return !quantities_.contains(quantity) && !choices.contains(quantity);
  });
}

/// Leaves out a stress that has fewer entries than the case needs.
void FileRun::check_stress() {
  const Source& stress = quantities_.at(Quantity::solid_stress);
  const auto needs_only_four = [](const Subdomain& subdomain) {
    return subdomain.support != Support::solid ||
           (subdomain.revolved_about != nullptr && subdomain.mesh.is_flat_in_xy());
  };
  const bool is_whole =
      stress.components >= 6 || model().placement.is_channel_in_xy() ||
      (stress.components == 4 &&
       std::ranges::all_of(series_[stress.series].mesh->subdomains, needs_only_four));
  if (!is_whole) {
    warnings_.push_back(fmt::format(
        "solid.stress is not measured, since {} has only {} entries, and this case needs six. Give "
        "them as --field solid.stress=XX,YY,ZZ,XY,YZ,XZ, each a scalar, NAME[k] or 0",
        stress.describe(), stress.components));
    quantities_.erase(Quantity::solid_stress);
    if (quantities_.empty()) refuse("{}", warnings_.back());
  } else if (options.free_pressure) {
    warnings_.emplace_back(
        "--free-pressure leaves solid.stress as it is, so its error includes the pressure's "
        "constant");
  }
}

/// Finds the quantities that some blocks of their region lack.
void FileRun::find_partial_fields() {
  for (const auto& [quantity, source] : quantities_) {
    if (source.support == Support::interface || quantity == Quantity::mesh_displacement) continue;
    const std::vector<Subdomain>& subdomains = series_[source.series].mesh->subdomains;
    std::vector<const Mesh*> with;
    std::vector<const Mesh*> without;
    for (std::size_t i = 0; i < subdomains.size(); ++i) {
      if (subdomains[i].support == source.support)
        (opened_[source.series].has_on(i, source) ? with : without).push_back(&subdomains[i].mesh);
    }
    const auto is_covered = [&](const Mesh* part) { return is_covered_by(*part, with); };
    if (with.empty() || std::ranges::all_of(without, is_covered)) continue;
    partial_fields_[quantity] = fmt::format(
        "{0} is measured on only a part of its region, since some blocks lack {1}; write it on "
        "all, or add --field {0}=NAME or =none",
        traits(quantity).name, source.describe());
  }
}

std::vector<std::string> FileRun::files() const {
  std::vector<std::string> all;
  for (const OpenedSeries& opened : opened_)
    std::ranges::move(opened.files(), std::back_inserter(all));
  return all;
}

/// The nodes are where the file has them.
DiscreteFields FileRun::fields_on(const Subdomain& subdomain, std::size_t series, double time,
                                  const Dataset& dataset) const {
  const Mesh& block = dataset.blocks[subdomain.block];
  DiscreteFields discrete(subdomain, time, options, block.name);
  for (const auto& [quantity, source] : quantities_) {
    if (source.series != series || quantity == Quantity::mesh_displacement ||
        !source.is_on(subdomain, block))
      continue;
    FieldValues& field = discrete.fields.emplace_back(source.gather(quantity, subdomain, block));
    if (block.single_precision) field.rounding = std::max(field.rounding, float32_rounding);
    if (!is_pressure(quantity) && quantity != Quantity::interface_wall_shear_stress) continue;
    for (double& value : field.values) value *= options.pressure_scale;
  }
  if (discrete.fields.empty()) return discrete;
  discrete.points.reserve(subdomain.source_nodes.size());
  for (const Index node : subdomain.source_nodes) discrete.points.push_back(block.points[node]);
  return discrete;
}

/// A quantity is missing if the step has it nowhere, or lacks it on a subdomain where other steps
/// have it.
std::vector<Quantity> FileRun::missing_in(const Snapshot& snapshot, std::size_t series,
                                          const Dataset& dataset) const {
  const std::vector<Subdomain>& subdomains = snapshot.mesh->subdomains;
  std::vector<Quantity> missing;
  for (const auto& [quantity, source] : quantities_) {
    if (source.series != series || quantity == Quantity::mesh_displacement) continue;
    bool is_anywhere = false;
    bool has_gap = false;
    for (std::size_t i = 0; i < subdomains.size(); ++i) {
      const bool is_here = source.is_on(subdomains[i], dataset.blocks[subdomains[i].block]);
      is_anywhere |= is_here;
      has_gap |=
          !is_here && snapshot.mesh == series_[series].mesh && opened_[series].has_on(i, source);
    }
    if (!is_anywhere || has_gap) missing.push_back(quantity);
  }
  return missing;
}

Omissions FileRun::omissions_in(const Snapshot& snapshot, std::size_t series,
                                const Dataset& dataset) const {
  Omissions omissions = partial_fields_;
  for (const Source& source : opened_[series].new_arrays(*snapshot.mesh, dataset)) {
    for (const Quantity quantity : not_found_) {
      if (!is_named_like(source, quantity)) continue;
      omissions[quantity] = fmt::format(
          "{} is left out, since the first steps lack it; {} the steps that have it, or add "
          "--field {}=none",
          source.describe(),
          series_[series].times.empty() ? "give only" : "with --from or --time, choose",
          traits(quantity).name);
    }
  }
  return omissions;
}

Snapshot FileRun::read(std::size_t series, std::size_t step) const {
  const OpenedSeries& opened = opened_[series];
  const Dataset dataset = opened.load(step);
  Snapshot snapshot{.label = opened.label(step),
                    .files = {dataset.sources.begin(), dataset.sources.end()}};
  snapshot.time = opened.time_of(step, dataset, snapshot.warnings);
  if (options.domain.frame == Frame::reference) {
    concerning(snapshot.label,
               [&] { require_same_part(*series_[series].mesh, dataset.blocks, model()); });
  }
  snapshot.mesh = opened.mesh_of(dataset, snapshot.time);
  snapshot.missing = missing_in(snapshot, series, dataset);
  snapshot.omissions = omissions_in(snapshot, series, dataset);
  for (const Subdomain& subdomain : snapshot.mesh->subdomains) {
    DiscreteFields discrete = fields_on(subdomain, series, snapshot.time, dataset);
    if (discrete.fields.empty()) continue;
    concerning(discrete.label, [&] {
      place_nodes(discrete, snapshot, {*this, opened_, series, step, dataset});
      for (FieldValues& field : discrete.fields) {
        if (field.quantity == Quantity::solid_stress)
          settle_stress(field, quantities_.at(field.quantity).components, discrete, model());
      }
    });
    snapshot.parts.push_back(std::move(discrete));
  }
  return snapshot;
}

}  // namespace fsi_analytic
