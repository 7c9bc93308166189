#include "results/file_run.hpp"

#include <set>

#include "results/field_names.hpp"
#include "results/node_positions.hpp"
#include "results/own_shifts.hpp"
#include "results/stress_layout.hpp"
#include "run/coverage.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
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
  open_series(paths);
  known_meshes_.close();
  adopt_frames();
  match_quantities();
  if (quantities_.contains(Quantity::solid_stress)) check_stress();
  find_partial_fields();
  if (quantities_.contains(Quantity::solid_stress)) settle_stress_layout();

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

/// Leaves out the series that have nothing to measure, such as those of other boundaries, unless no
/// other is there.
void FileRun::open_series(const std::vector<Path>& paths) {
  std::vector<std::string> reasons;
  const auto unless_empty = [&](const std::string& series, const auto& action) {
    try {
      action();
    } catch (const NothingToMeasure& reason) {
      reasons.emplace_back(reason.what());
      warnings_.push_back(series +
                          " is left out, since it has no cells in a region or on the interface");
    }
  };
  std::vector<OpenedSeries> candidates;
  for (FileSeries& found : find_series(paths, warnings_)) {
    unless_empty(std::string(found.name), [&] {
      candidates.emplace_back(std::move(found), *this, known_meshes_, warnings_);
    });
  }
  for (const OpenedSeries& series : candidates) {
    if (!options.times.dt) time_step = std::fmax(time_step, series.spacing());
    adopt(series.conventions());
    if (series.has_moving_nodes() && options.is_frame_given != std::array{true, true})
      options.domain.frame = Frame::current;
  }
  require_step_for_shifts();
  for (OpenedSeries& series : candidates) {
    unless_empty(series.name(), [&] {
      series.survey(opened_.size(), warnings_);
      series_.push_back(series.summary());
      opened_.push_back(std::move(series));
    });
  }
  if (opened_.empty() && reasons.empty()) refuse("{}: no file has both cells and fields", name);
  if (opened_.empty()) refuse("{}", reasons.front());
}

void FileRun::adopt(const StatedConventions& stated) {
  constexpr std::size_t fluid = slot(Region::fluid);
  if (stated.is_deformed && !options.is_frame_given[fluid] &&
      is_geometrically_nonlinear(model().parameters))
    options.domain.frame = options.frames[fluid] = Frame::current;
  if (stated.is_kinematic && options.pressure_scale == 1) {
    if (!(model().parameters.fluid.density > 0))
      refuse(
          "{}: its pressure is divided by the density, and the case has none; give "
          "--pressure-scale",
          name);
    options.pressure_scale = model().parameters.fluid.density;
  }
  if (stated.has_free_pressure && !std::exchange(options.free_pressure, true))
    assumptions.emplace_back(
        "no boundary gives the pressure's level, so it is compared up to a constant");
}

void FileRun::require_step_for_shifts() const {
  for (const Quantity quantity : std::span(all_quantities()).first(measured_quantities)) {
    if (std::isnan(shift_of(quantity)))
      refuse("--shift {} counts steps, and one instant does not tell their length; give --dt",
             options.shift_of(quantity).text());
  }
}

/// Nodes that move from step to step are deformed positions.
void FileRun::adopt_frames() {
  const auto answers_on = [&](Support support) {
    std::set<bool> answers;
    for (const OpenedSeries& series : opened_) {
      if (const std::optional<bool> moves = series.moves(support)) answers.insert(*moves);
    }
    return answers;
  };
  for (const Region region : both_regions) {
    if (options.is_frame_given[slot(region)] || is_deformed(region)) continue;
    std::set<bool> answers = answers_on(static_cast<Support>(region));
    // The interface's points have the fluid's frame.
    if (answers.empty() && region == Region::fluid) answers = answers_on(Support::interface);
    if (answers != std::set{true}) continue;
    options.frames[slot(region)] = Frame::current;
    if (answers_on(static_cast<Support>(region)).empty() && !answers_on(Support::solid).empty())
      continue;
    assumptions.push_back(
        fmt::format("the {}'s nodes move, so they are taken as deformed positions",
                    fsi_analytic::name(region)));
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
  for (const OpenedSeries& opened : opened_)
    std::ranges::copy(opened.arrays(), std::back_inserter(arrays));
  quantities_ = match_fields(arrays, choices, warnings_);
  for (const auto& [quantity, source] : quantities_) {
    const auto is_scaled = [](const Source::Part& part) { return std::abs(part.factor) != 1; };
    if (std::ranges::any_of(source.parts, is_scaled))
      assumptions.push_back(fmt::format(
          "{} is taken as {}, so a wrong factor of that size in the solver would not show",
          traits(quantity).name, quote(source.spelling())));
  }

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
  }
}

/// One step decides for the whole run, so that no step's error is hidden by a layout of its own.
void FileRun::settle_stress_layout() {
  Source& stress = quantities_.at(Quantity::solid_stress);
  if (!stress.layout.empty()) return;
  try {
    const Snapshot sample = read_unshifted(stress.series, opened_[stress.series].surveyed_step());
    stress.layout = fitting_layout(stress.components, sample.parts, model());
  } catch (const std::runtime_error&) {  // The step's damage is reported if the step is measured.
    stress.layout = tensor_layouts(stress.components).front();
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
  DiscreteFields discrete(subdomain, time + options.shift.with_step(time_step), options,
                          block.name);
  for (const auto& [quantity, source] : quantities_) {
    if (source.series != series || quantity == Quantity::mesh_displacement ||
        !source.is_on(subdomain, block))
      continue;
    FieldValues& field = discrete.fields.emplace_back(source.gather(quantity, subdomain, block));
    if (block.single_precision) field.rounding = std::max(field.rounding, float32_rounding);
    const bool scales_with_pressure =
        is_pressure(quantity) || quantity == Quantity::interface_wall_shear_stress ||
        (quantity == Quantity::interface_traction && dataset.conventions.is_kinematic);
    if (!scales_with_pressure) continue;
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
  Snapshot snapshot = read_unshifted(series, step);
  const auto read_neighbour = [&]() -> std::optional<Snapshot> {
    if (series_[series].steps == 1) return std::nullopt;
    return read_unshifted(series, step > 0 ? step - 1 : 1);
  };
  apply_own_shifts(snapshot, *this, read_neighbour);
  for (DiscreteFields& discrete : snapshot.parts) {
    for (FieldValues& field : discrete.fields) {
      concerning(discrete.label, [&] {
        if (field.quantity == Quantity::solid_stress)
          keep_in_plane(field.values, model().placement);
        if (field.quantity == Quantity::interface_wall_shear_stress)
          keep_tangential_part(field, discrete, model());
      });
    }
  }
  return snapshot;
}

Snapshot FileRun::read_unshifted(std::size_t series, std::size_t step) const {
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
    });
    snapshot.parts.push_back(std::move(discrete));
  }
  return snapshot;
}

}  // namespace fsi_analytic
