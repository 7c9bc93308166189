#include "results/result.hpp"

#include "results/coverage.hpp"
#include "results/stress_layout.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<Vec3> nodes_now(const Subdomain& subdomain, const std::vector<Mesh>& blocks) {
  std::vector<Vec3> points(subdomain.source_nodes.size());
  std::ranges::transform(subdomain.source_nodes, points.begin(),
                         [&](Index node) { return blocks[subdomain.block].points[node]; });
  return points;
}

bool is_chosen(Quantity quantity, const std::vector<std::string>& choices) {
  return std::ranges::any_of(choices, [&](const std::string& choice) {
    return choice.starts_with(traits(quantity).name + "=");
  });
}

/// In svMultiPhysics's FSI equation, the fluid's Displacement is the time integral of its velocity.
/// With the alias FS_Displacement for that, Displacement is the mesh equation's.
void allow_for_svmultiphysics(const Mesh& block, const Parameters& parameters,
                              std::vector<std::string>& choices, Warnings& warnings) {
  const auto has = [&](std::string_view array) {
    return find_array(block.point_data, array) != nullptr;
  };
  const bool has_domains = has("Domain_ID") || find_array(block.cell_data, "Domain_ID") != nullptr;
  if (!has_domains || !has("Velocity") || !has("Displacement") || has("FS_Displacement") ||
      is_chosen(Quantity::mesh_displacement, choices))
    return;
  choices.emplace_back("fluid.displacement=none");
  if (!is_geometrically_nonlinear(parameters)) return;
  add_to(warnings,
         {"the arrays are named as svMultiPhysics names them, so the fluid's Displacement is not "
          "taken "
          "to move its mesh (--field fluid.displacement=Displacement would). A struct wall has no "
          "pressure; for one, add --field solid.pressure=none"});
}

}  // namespace

Result::Result(const std::vector<Path>& paths, const Case& description, const Solution& solution,
               ErrorOptions options)
    : description_(description), solution_(solution), options_(std::move(options)) {
  if (std::ranges::count(options_.frames, Frame::current) > 0)
    options_.domain.frame = Frame::current;
  series_ = find_series(paths, warnings_);
  std::vector<std::string> choices = options_.fields;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    const Dataset dataset = load(series_[i].steps.front());
    const Timeline& timeline = timelines_.emplace_back(series_[i], dataset.time, description.times,
                                                       options_.times, warnings_);
    Warnings repeated_later;
    const double time = concerning(series_[i].steps.front().label(), [&] {
      return timeline.time_of(0, dataset.time, repeated_later);
    });
    const ResultMesh& mesh = *meshes_.emplace_back(divide(dataset, time));
    add_to(warnings_, mesh.warnings);
    for (const Mesh& block : dataset.blocks)
      allow_for_svmultiphysics(block, model().parameters, choices, warnings_);
    std::ranges::copy(dataset.sources, std::back_inserter(first_sources_));
    inventories_.emplace_back(i, series_[i].name, mesh, dataset.blocks);
  }
  known_meshes_.close();
  std::vector<Source> sources;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    survey_later_step(i);
    std::ranges::copy(inventories_[i].sources(), std::back_inserter(sources));
  }
  matches_ = match_fields(sources, choices, warnings_);
  std::ranges::copy_if(all_quantities(), std::back_inserter(not_found_), [&](Quantity quantity) {
    return !matches_.contains(quantity) && !is_chosen(quantity, choices);
  });
  if (matches_.contains(Quantity::solid_stress)) check_stress();
  find_partial_fields();
  // The fluid is measured where it is if the case has two frames, and undeformed if it has one. Its
  // mesh displacement is needed only to get there from the other frame.
  const Frame measured_in =
      is_geometrically_nonlinear(model().parameters) ? Frame::current : Frame::reference;
  if (options_.frames[slot(Region::fluid)] == measured_in) {
    matches_.erase(Quantity::mesh_displacement);
    std::erase(not_found_, Quantity::mesh_displacement);
  }
  const bool has_fluid =
      matches_.contains(Quantity::fluid_velocity) || matches_.contains(Quantity::fluid_pressure);
  if (model().interface_moves() && has_fluid && !is_deformed(Region::fluid)) {
    warnings_.emplace_back(
        "the fluid's coordinates are undeformed and no array gives its mesh's displacement, so the "
        "nodes are taken to move as ours do. If yours move otherwise, add --field "
        "fluid.displacement=NAME; if the coordinates are deformed, or the mesh stays, add "
        "--fluid-frame current");
  }
}

void Result::check_stress() {
  const Source& stress = matches_.at(Quantity::solid_stress);
  const auto needs_only_four = [](const Subdomain& subdomain) {
    return subdomain.support != Support::solid ||
           (subdomain.revolved_about != nullptr && subdomain.mesh.is_flat_in_xy());
  };
  const bool is_whole = stress.components >= 6 || model().placement.is_channel_in_xy() ||
                        (stress.components == 4 &&
                         std::ranges::all_of(meshes_[stress.series]->subdomains, needs_only_four));
  if (!is_whole) {
    warnings_.push_back(fmt::format(
        "solid.stress is not measured, since {} has only {} entries, and this case needs six. Give "
        "them as --field solid.stress=XX,YY,ZZ,XY,YZ,XZ, each a scalar, NAME[k] or 0",
        stress.describe(), stress.components));
    matches_.erase(Quantity::solid_stress);
    if (matches_.empty()) refuse("{}", warnings_.back());
  } else if (options_.free_pressure) {
    warnings_.emplace_back(
        "--free-pressure leaves solid.stress as it is, so its error includes the pressure's "
        "constant");
  }
}

bool Result::is_measured(std::size_t series) const {
  return std::ranges::any_of(matches_, [&](const auto& match) {
    return match.first != Quantity::mesh_displacement && match.second.series == series;
  });
}

Dataset Result::load(const Step& step) const {
  Dataset dataset = step.read(known_meshes_);
  for (Mesh& block : dataset.blocks) {
    if (options_.domain.scale != 1) scale_points(block.points, options_.domain.scale);
  }
  return dataset;
}

std::shared_ptr<const ResultMesh> Result::divide(const Dataset& dataset, double time) const {
  DomainOptions options = options_.domain;
  options.time = time + options_.shift;
  return std::make_shared<const ResultMesh>(make_result_mesh(dataset.blocks, model(), options));
}

bool Result::is_axisymmetric() const {
  return std::ranges::any_of(
      meshes_, [](const auto& mesh) { return mesh->subdomains[0].revolved_about != nullptr; });
}

bool Result::is_deformed(Region region) const {
  return options_.frames[slot(region)] == Frame::current ||
         (region == Region::fluid && matches_.contains(Quantity::mesh_displacement));
}

DiscreteFields Result::fields_of(const Subdomain& subdomain, std::size_t series, double time,
                                 const Dataset& dataset) const {
  const Mesh& block = dataset.blocks[subdomain.block];
  DiscreteFields discrete{.subdomain = &subdomain,
                          .time = time + options_.shift,
                          .conventions = {.stress_form = options_.stress_form},
                          .file = block.name,
                          .against_interpolant = options_.nodal};
  for (const auto& [quantity, source] : matches_) {
    if (source.series != series || quantity == Quantity::mesh_displacement) continue;
    if (!source.is_on(subdomain, dataset.blocks)) continue;
    FieldValues& field = discrete.fields.emplace_back(source.gather(quantity, subdomain, block));
    if (block.single_precision) field.rounding = std::max(field.rounding, float32_rounding);
    if (!is_pressure(quantity) && quantity != Quantity::interface_wall_shear_stress) continue;
    for (double& value : field.values) value *= options_.pressure_scale;
  }
  if (!discrete.fields.empty()) discrete.points = nodes_now(subdomain, dataset.blocks);
  return discrete;
}

/// A mesh that stays while the interface moves cannot keep its first step's regions.
void Result::require_moved(const DiscreteFields& discrete, std::size_t step) const {
  const bool should_move = options_.frames[slot(Region::solid)] == Frame::current &&
                           model().interface_moves() && !is_cut();
  if (step == 0 || !should_move || discrete.points != discrete.subdomain->mesh.points) return;
  const Outline outline(model(), Frame::current, discrete.time);
  const double inner = outline.geometry().inner;
  const auto is_in_fluid = [&](const Vec3& point) {
    return outline.distance(point) < inner - 2 * facet_allowance(inner);
  };
  if (std::ranges::none_of(discrete.points, is_in_fluid)) return;
  refuse(
      "the solid's nodes have not moved, though the interface has. If they are undeformed "
      "positions, give --solid-frame reference; if the interface cuts through a mesh that stays, "
      "name the cell array of each step's regions with --region-array");
}

Snapshot Result::read(std::size_t series, std::size_t step) const {
  const Step& files = series_[series].steps[step];
  const Dataset dataset = load(files);
  Snapshot snapshot{0, meshes_[series], {}, {}, dataset.sources};
  concerning(files.label(), [&] {
    snapshot.time = timelines_[series].time_of(step, dataset.time, snapshot.warnings);
    if (options_.frames == std::array{Frame::reference, Frame::reference})
      require_same_part(*meshes_[series], dataset.blocks, model());
  });
  const bool same_mesh =
      topology_of(dataset.blocks, options_.domain.regions) == snapshot.result_mesh->topology;
  if (!same_mesh) snapshot.result_mesh = divide(dataset, snapshot.time);
  for (std::size_t i = 0; i < snapshot.result_mesh->subdomains.size(); ++i) {
    const Subdomain& subdomain = snapshot.result_mesh->subdomains[i];
    DiscreteFields discrete = fields_of(subdomain, series, snapshot.time, dataset);
    if (same_mesh && step > 0) require_fields(series, i, dataset, snapshot.time);
    if (discrete.fields.empty()) continue;
    if (options_.frames[slot(region_of(subdomain.support))] == Frame::reference &&
        discrete.points != subdomain.mesh.points) {
      snapshot.warnings.push_back(
          fmt::format("the nodes of {} move from step to step; if they are deformed positions, add "
                      "--frame current",
                      series_[series].name));
    }
    if (same_mesh && subdomain.support == Support::solid)
      concerning(discrete.file, [&] { require_moved(discrete, step); });
    concerning(discrete.file, [&] { place_nodes(discrete, series, step, snapshot, dataset); });
    for (FieldValues& field : discrete.fields) {
      if (field.quantity != Quantity::solid_stress) continue;
      concerning(discrete.file, [&] {
        settle_stress(field, matches_.at(field.quantity).components, discrete, model());
      });
    }
    snapshot.parts.push_back(std::move(discrete));
  }
  note_gaps(snapshot, series, step, dataset);
  return snapshot;
}

}  // namespace fsi_analytic
