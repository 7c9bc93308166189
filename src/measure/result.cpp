#include "measure/result.hpp"

#include "measure/coverage.hpp"
#include "measure/step_times.hpp"
#include "solution/instant.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<FieldValues> fields_on(const Piece& piece, const std::vector<Mesh>& blocks,
                                   std::size_t series, const Matches& matches) {
  std::vector<FieldValues> fields;
  for (const auto& [quantity, source] : matches) {
    const DataArray* array = source.series == series && quantity != Quantity::mesh_displacement
                                 ? source.find(piece, blocks)
                                 : nullptr;
    if (array != nullptr)
      fields.push_back(gather(quantity, *array, source.on_cells,
                              source.on_cells ? piece.source_cells : piece.source_nodes));
  }
  return fields;
}

std::vector<Vec3> nodes_now(const Piece& piece, const std::vector<Mesh>& blocks) {
  std::vector<Vec3> points(piece.source_nodes.size());
  std::ranges::transform(piece.source_nodes, points.begin(),
                         [&](Index node) { return blocks[piece.block].points[node]; });
  return points;
}

std::vector<Vec3> as_vectors(const std::vector<double>& values) {
  std::vector<Vec3> vectors(values.size() / 3);
  std::ranges::copy(values, flat(vectors).begin());
  return vectors;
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
  if (options.t0) json["--t0"] = *options.t0;
  if (options.shift != 0) json["--shift"] = options.shift;
  return json;
}

Result::Result(const std::vector<Path>& paths, const Case& description, const Solution& solution,
               ErrorOptions options)
    : description_(description), solution_(solution), options_(std::move(options)) {
  series_ = find_series(paths, warnings_);
  for (Series& series : series_) assign_times(series, description, options_, warnings_);
  std::vector<Source> sources;
  std::vector<std::vector<std::vector<Source>>> by_piece;
  for (const Series& series : series_) {
    const Dataset dataset = load(series.steps.front());
    const Layout& layout = *layouts_.emplace_back(
        std::make_shared<const Layout>(make_layout(dataset.blocks, model(), options_.domain)));
    warnings_.insert(warnings_.end(), layout.warnings.begin(), layout.warnings.end());
    const std::vector<Source> own =
        list_sources(layouts_.size() - 1, series.name, layout, dataset.blocks);
    sources.insert(sources.end(), own.begin(), own.end());
    auto& pieces = by_piece.emplace_back();
    for (const Piece& piece : layout.pieces) {
      std::ranges::copy_if(
          own, std::back_inserter(pieces.emplace_back()),
          [&](const Source& source) { return source.find(piece, dataset.blocks) != nullptr; });
    }
  }
  matches_ = match_fields(sources, options_.fields, warnings_);
  // Where the fluid's nodes are matters only to a neo-Hookean case in reference coordinates, or a
  // linear one in deformed coordinates.
  if ((model().parameters.solid.law == Law::linear) !=
      (options_.frames[slot(Region::fluid)] == Frame::current))
    matches_.erase(Quantity::mesh_displacement);
  if (matches_.contains(Quantity::mesh_displacement))
    mesh_steps_ = series_[matches_.at(Quantity::mesh_displacement).series].steps;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    auto& counts = field_counts_.emplace_back();
    for (const std::vector<Source>& present : by_piece[i]) {
      counts.push_back(std::ranges::count_if(matches_, [&](const auto& match) {
        return match.first != Quantity::mesh_displacement &&
               std::ranges::count(present, match.second) > 0;
      }));
    }
    if (std::ranges::count(counts, 0) == std::ssize(counts)) series_[i].steps.clear();
  }
}

Dataset Result::load(const Step& step) const {
  Dataset dataset = read_result(step);
  for (Mesh& block : dataset.blocks) {
    if (options_.domain.scale != 1) scale_points(block.points, options_.domain.scale);
  }
  return dataset;
}

bool Result::is_deformed(Region region) const {
  return options_.frames[slot(region)] == Frame::current ||
         (region == Region::fluid && matches_.contains(Quantity::mesh_displacement));
}

/// Empty if the solver writes none.
std::vector<Vec3> Result::mesh_displacement(std::size_t series, std::size_t step,
                                            const Piece& piece,
                                            const std::vector<Mesh>& blocks) const {
  const auto match = matches_.find(Quantity::mesh_displacement);
  if (match == matches_.end()) return {};
  const Source& source = match->second;
  const auto values_on = [&](const Piece& where, const DataArray& array) {
    return gather(Quantity::mesh_displacement, array, false, where.source_nodes).values;
  };
  if (const DataArray* own = find_array(blocks[piece.block].point_data, source.array);
      source.series == series && own != nullptr && own->components == source.components) {
    return as_vectors(values_on(piece, *own));
  }
  if (piece.support == Support::interface) return {};  // It moves with the solid.
  const Step& wanted = series_[series].steps[step];
  const auto twin = std::ranges::find_if(mesh_steps_, [&](const Step& other) {
    return wanted.time ? other.time == wanted.time : other.number == wanted.number;
  });
  if (twin == mesh_steps_.end())
    refuse(
        "{} has no step at this time; to do without the mesh displacement, add --field "
        "fluid.displacement=none",
        source.series_name);
  const Dataset dataset = load(*twin);
  const Layout& layout = *layouts_[source.series];
  if (topology_of(dataset.blocks) != layout.topology)
    refuse(
        "the mesh of {} changes in time; write the mesh displacement into the files of the other "
        "fields",
        source.series_name);
  Mesh nodes;
  std::vector<double> values;
  for (const Piece& other : layout.pieces) {
    const DataArray* array = source.find(other, dataset.blocks);
    if (array == nullptr) continue;
    std::ranges::copy(other.mesh.points, std::back_inserter(nodes.points));
    std::ranges::copy(values_on(other, *array), std::back_inserter(values));
  }
  return transfer(nodes, values, piece.mesh);
}

/// The solid is measured on its reference domain, and a neo-Hookean case's fluid where it is.
void Result::place_nodes(Observation& observation, std::size_t series, std::size_t step,
                         const std::vector<Mesh>& blocks) const {
  const Piece& piece = *observation.piece;
  const Region region = piece.support == Support::solid ? Region::solid : Region::fluid;
  const bool current = options_.frames[slot(region)] == Frame::current;
  std::vector<Vec3> moves;
  if (region == Region::fluid) {
    moves = mesh_displacement(series, step, piece, blocks);
    if (current || !moves.empty()) observation.conventions.frame = Frame::current;
  } else if (current) {
    const auto own =
        std::ranges::find(observation.fields, Quantity::solid_displacement, &FieldValues::quantity);
    const bool nodal = own != observation.fields.end() && !own->on_cells;
    moves = as_vectors(nodal ? own->values
                             : exact_values(model(), Quantity::solid_displacement, {},
                                            observation.points, observation.time));
  }
  for (std::size_t node = 0; node < moves.size(); ++node)
    observation.points[node] += (current ? -1 : 1) * moves[node];
}

Snapshot Result::read(std::size_t series, std::size_t step) const {
  const Step& files = series_[series].steps[step];
  const Dataset dataset = load(files);
  Snapshot snapshot{0, layouts_[series], {}, {}, dataset.sources};
  snapshot.time =
      time_of(series_[series], files, dataset, description_, options_, snapshot.warnings);
  if (options_.frames == std::array{Frame::reference, Frame::reference})
    concerning(files.label(),
               [&] { require_same_part(*layouts_[series], dataset.blocks, model()); });
  const bool same_mesh = topology_of(dataset.blocks) == snapshot.layout->topology;
  if (!same_mesh)
    snapshot.layout =
        std::make_shared<const Layout>(make_layout(dataset.blocks, model(), options_.domain));
  for (std::size_t i = 0; i < snapshot.layout->pieces.size(); ++i) {
    const Piece& piece = snapshot.layout->pieces[i];
    const std::string& file = dataset.blocks[piece.block].name;
    Observation observation{&piece,
                            snapshot.time + options_.shift,
                            {.stress_form = options_.stress_form},
                            {},
                            fields_on(piece, dataset.blocks, series, matches_),
                            file};
    if (same_mesh && observation.fields.size() < field_counts_[series][i])
      refuse("{}: it lacks a field that the first step has", file);
    if (observation.fields.empty()) continue;
    observation.points = nodes_now(piece, dataset.blocks);
    if (options_.frames[piece.support == Support::solid ? 1 : 0] == Frame::reference &&
        observation.points != piece.mesh.points) {
      snapshot.warnings.push_back(
          fmt::format("the nodes of {} move from step to step; if they are deformed positions, add "
                      "--frame current",
                      series_[series].name));
    }
    concerning(file, [&] { place_nodes(observation, series, step, dataset.blocks); });
    for (FieldValues& field : observation.fields) {
      if (dataset.blocks[piece.block].single_precision)
        field.rounding = std::max(field.rounding, 6e-8);
      if (!is_pressure(field.quantity)) continue;
      for (double& value : field.values) value *= options_.pressure_scale;
    }
    snapshot.observations.push_back(std::move(observation));
  }
  return snapshot;
}

}  // namespace fsi_analytic
