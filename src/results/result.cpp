#include "results/result.hpp"

#include "results/coverage.hpp"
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

/// A channel's stress has no entries out of its plane, though a solver in plane strain has one.
void keep_in_plane(std::vector<double>& stresses, const Placement& placement) {
  const Tensor projection = placement.identity();
  for (std::size_t first = 0; first < stresses.size(); first += 9) {
    const std::span<Vec3, 3> rows(reinterpret_cast<Vec3*>(&stresses[first]), 3);
    Vec3 out_of_plane{};
    for (std::size_t i = 0; i < 3; ++i) out_of_plane += placement.binormal[i] * rows[i];
    for (std::size_t i = 0; i < 3; ++i)
      rows[i] = projection * (rows[i] - placement.binormal[i] * out_of_plane);
  }
}

/// In svMultiPhysics's FSI equation, the fluid's Displacement is the time integral of its velocity.
/// With the alias FS_Displacement for that, Displacement is the mesh equation's.
void allow_for_svmultiphysics(const Mesh& block, const Parameters& parameters,
                              std::vector<std::string>& choices, Warnings& warnings) {
  const auto has = [&](std::string_view array) {
    return find_array(block.point_data, array) != nullptr;
  };
  const bool has_domains = has("Domain_ID") || find_array(block.cell_data, "Domain_ID") != nullptr;
  const bool chosen = std::ranges::any_of(
      choices, [](const std::string& choice) { return choice.starts_with("fluid.displacement="); });
  if (!has_domains || !has("Velocity") || !has("Displacement") || has("FS_Displacement") || chosen)
    return;
  choices.emplace_back("fluid.displacement=none");
  if (!has_two_frames(parameters)) return;
  add_to(warnings,
         {"the arrays are named as svMultiPhysics names them, so the fluid's Displacement is not "
          "taken "
          "to move its mesh (--field fluid.displacement=Displacement would). A struct wall has no "
          "pressure; for one, add --field solid.pressure=none"});
}

}  // namespace

Json measuring_options(const ErrorOptions& options) {
  Json json = Json::object();
  for (const Region region : both_regions) {
    if (options.frames[slot(region)] == Frame::current)
      json[fmt::format("--{}-frame", name(region))] = "current";
  }
  if (options.stress_form != StressForm::deviatoric)
    json["--stress-form"] = stress_form_names()[slot(options.stress_form)];
  if (!options.fields.empty()) json["--field"] = options.fields;
  if (options.domain.scale != 1) json["--scale"] = options.domain.scale;
  if (options.pressure_scale != 1) json["--pressure-scale"] = options.pressure_scale;
  if (options.free_pressure) json["--free-pressure"] = true;
  if (options.shift != 0) json["--shift"] = options.shift;
  if (options.nodal) json["--nodal"] = true;

  const TimeOptions& times = options.times;
  for (const auto& [option, value] : {std::pair("--t0", times.t0),
                                      {"--dt", times.dt},
                                      {"--from", times.from},
                                      {"--to", times.to},
                                      {"--time", times.time}}) {
    if (value) json[option] = *value;
  }
  const RegionChoice& regions = options.domain.regions;
  for (const Region region : both_regions) {
    if (const auto& tags = regions.members[slot(region)]; !tags.empty())
      json[fmt::format("--{}", name(region))] = tags;
  }
  if (!regions.array.empty()) json["--region-array"] = regions.array;
  if (regions.ignore_tags) json["--ignore-tags"] = true;
  return json;
}

Result::Result(const std::vector<Path>& paths, const Case& description, const Solution& solution,
               ErrorOptions options)
    : description_(description), solution_(solution), options_(std::move(options)) {
  if (std::ranges::count(options_.frames, Frame::current) > 0)
    options_.domain.frame = Frame::current;
  series_ = find_series(paths, warnings_);
  std::vector<Source> sources;
  std::vector<std::string> choices = options_.fields;
  std::vector<std::vector<std::vector<Source>>> by_subdomain(series_.size());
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
    const std::vector<Source> own = list_sources(i, series_[i].name, mesh, dataset.blocks);
    sources.insert(sources.end(), own.begin(), own.end());
    for (const Subdomain& subdomain : mesh.subdomains) {
      const auto is_here = [&](const Source& source) {
        return source.is_on(subdomain, dataset.blocks);
      };
      std::ranges::copy_if(own, std::back_inserter(by_subdomain[i].emplace_back()), is_here);
    }
  }
  known_meshes_.close();
  matches_ = match_fields(sources, choices, warnings_);
  if (const auto stress = matches_.find(Quantity::solid_stress);
      stress != matches_.end() && stress->second.components < 6 &&
      !model().placement.is_channel_in_xy()) {
    warnings_.push_back(
        fmt::format("solid.stress is not measured, since {} has only the entries in the xy-plane; "
                    "this case needs all, as in --field solid.stress=XX,YY,ZZ,XY,0,0",
                    stress->second.describe()));
    matches_.erase(stress);
    if (matches_.empty()) refuse("{}", warnings_.back());
  }
  // The fluid is measured where it is if the case has two frames, and undeformed if it has one. Its
  // mesh displacement is needed only to get there from the other frame.
  const Frame measured_in = has_two_frames(model().parameters) ? Frame::current : Frame::reference;
  if (options_.frames[slot(Region::fluid)] == measured_in)
    matches_.erase(Quantity::mesh_displacement);
  const bool has_fluid =
      matches_.contains(Quantity::fluid_velocity) || matches_.contains(Quantity::fluid_pressure);
  if (model().interface_moves() && has_fluid && !is_deformed(Region::fluid)) {
    warnings_.emplace_back(
        "the fluid's coordinates are undeformed and no array gives its mesh's displacement, so the "
        "nodes are taken to move as ours do. If yours move otherwise, add --field "
        "fluid.displacement=NAME; if the coordinates are deformed, or the mesh stays, add "
        "--fluid-frame current");
  }
  for (std::size_t i = 0; i < series_.size(); ++i) count_fields(by_subdomain[i]);
}

void Result::count_fields(const std::vector<std::vector<Source>>& by_subdomain) {
  std::vector<std::size_t>& counts = field_counts_.emplace_back();
  for (const std::vector<Source>& present : by_subdomain) {
    counts.push_back(std::ranges::count_if(matches_, [&](const auto& match) {
      return match.first != Quantity::mesh_displacement && match.second.is_within(present);
    }));
  }
}

bool Result::is_measured(std::size_t series) const {
  return std::ranges::any_of(field_counts_[series], [](std::size_t count) { return count > 0; });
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
    if (quantity == Quantity::solid_stress && !model().placement.tube)
      keep_in_plane(field.values, model().placement);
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
    if (same_mesh && discrete.fields.size() < field_counts_[series][i])
      refuse("{}: it lacks a field that the first step has", discrete.file);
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
    concerning(discrete.file, [&] { place_nodes(discrete, series, step, dataset.blocks); });
    snapshot.parts.push_back(std::move(discrete));
  }
  return snapshot;
}

}  // namespace fsi_analytic
