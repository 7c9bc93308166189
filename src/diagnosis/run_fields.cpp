#include "diagnosis/run_fields.hpp"

#include <set>

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// Appends the mean of a nodal field over each cell's corners.
void append_means(std::vector<double>& means, const Mesh& mesh, const FieldValues& field) {
  const std::size_t width = traits(field.quantity).components;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto corners = mesh.corners(cell);
    for (std::size_t k = 0; k < width; ++k) {
      double& mean = means.emplace_back();
      for (const Index node : corners)
        mean += field.values[node * width + k] / static_cast<double>(corners.size());
    }
  }
}

/// Takes the fluid's points from one frame to the other, by the exact solution's mesh motion.
void change_frame(std::vector<Vec3>& points, const Model& model, double time, Frame from) {
  if (!is_geometrically_nonlinear(model.parameters)) return;
  std::vector<Vec3> moves(points.size());
  model.at(Region::fluid, time, {.frame = from})
      ->evaluate(Field::displacement, points, flat(moves));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] += (from == Frame::reference ? 1 : -1) * moves[i];
}

RegionSpan region_span(const Mesh& mesh, Region region, const Placement& placement) {
  RegionSpan span;
  for (const Vec3& point : mesh.points) {
    span.along.add(placement.axial(point));
    span.across.add(placement.distance(point));
  }
  // The axis may pass through the fluid's cells, although no node lies on it.
  for (Index cell = 0; cell < mesh.cell_count() && region == Region::fluid; ++cell) {
    if (span.across.low <= span_of(mesh, cell, placement).width) span.across.low = 0;
  }
  return span;
}

}  // namespace

RunFields::RunFields(const Measurement& measurement) : run(*measurement.run) {
  std::set<std::size_t> wanted;
  for (const auto& [quantity, errors] : measurement.report.errors) {
    if (traits(quantity).support != Support::interface && !traits(quantity).is_derived)
      wanted.insert(run.quantities().at(quantity).series);
  }
  std::map<double, std::vector<CountedStep>> by_time;
  for (const CountedStep& step : measurement.steps) {
    if (wanted.contains(step.series)) by_time[step.time].push_back(step);
  }
  for (auto& [time, steps] : by_time) {
    if (steps.size() < wanted.size()) continue;
    times.push_back(time + run.options.shift);
    steps_.push_back(std::move(steps));
  }
  if (steps_.empty()) return;
  for (const CountedStep& step : steps_[0]) {
    const Snapshot snapshot = run.read(step.series, step.step);
    topologies_[step.series] = snapshot.mesh->topology;
    add_samplers(snapshot);
  }
  for (const auto& [quantity, sampler] : samplers) {
    const Region region = traits(quantity).region();
    if (quantity == motion_of(region)) {
      spans[slot(region)] = region_span(sampler.mesh(), region, run.model().placement);
    } else if (has(motion_of(region))) {
      if (auto cells = sampler.cells_matching(samplers.at(motion_of(region))))
        matching_cells[quantity] = std::move(*cells);
    }
  }
}

void RunFields::add_samplers(const Snapshot& snapshot) {
  std::map<Quantity, Mesh> meshes;
  std::set<Quantity> on_cells;
  for (const DiscreteFields& discrete : snapshot.parts) {
    const Support support = discrete.subdomain->support;
    if (support == Support::interface) continue;
    Mesh mesh = discrete.subdomain->mesh;
    if (support == Support::solid) {
      mesh.points = discrete.points;
    } else if (run.options.frames[slot(Region::fluid)] == Frame::current) {
      // Any instant's mesh can serve as the fluid's undeformed one, unless it must meet a wall's.
      mesh.points = discrete.points;
      if (run.quantities().contains(Quantity::solid_displacement))
        change_frame(mesh.points, run.model(), discrete.time, Frame::current);
    }
    for (const FieldValues& field : discrete.fields) {
      if (traits(field.quantity).is_derived) continue;
      append(meshes[field.quantity], mesh);
      // Polygons and polyhedra have no shape functions, so their point data becomes cell data.
      if (field.on_cells || discrete.subdomain->split) on_cells.insert(field.quantity);
    }
  }
  for (auto& [quantity, mesh] : meshes)
    samplers.try_emplace(quantity, std::move(mesh), on_cells.contains(quantity));
}

void RunFields::append_to(Histories& histories, std::size_t instant,
                          DiscreteFields discrete) const {
  const Support support = discrete.subdomain->support;
  if (support == Support::interface) return;
  // A run that does not say how the fluid's mesh moves is taken to move it as we do.
  if (support == Support::fluid && discrete.conventions.frame == Frame::reference)
    change_frame(discrete.points, run.model(), discrete.time, Frame::reference);
  for (const FieldValues& field : discrete.fields) {
    if (traits(field.quantity).is_derived) continue;
    History& history = histories.at(field.quantity);
    const bool on_cells = samplers.at(field.quantity).on_cells();
    if (on_cells && !field.on_cells) {
      append_means(history.values[instant], discrete.subdomain->mesh, field);
    } else {
      std::ranges::copy(field.values, std::back_inserter(history.values[instant]));
    }
    std::ranges::copy(on_cells ? centroids_of(measure_cells(discrete)) : discrete.points,
                      std::back_inserter(history.sites[instant]));
  }
}

std::optional<Histories> RunFields::read(std::size_t first, std::size_t count) const {
  Histories histories;
  for (const auto& [quantity, sampler] : samplers)
    histories[quantity] = {quantity, std::vector(&times[first], &times[first] + count),
                           decltype(History::values)(count), decltype(History::sites)(count)};
  for (std::size_t instant = 0; instant < count; ++instant) {
    for (const CountedStep& step : steps_[first + instant]) {
      Snapshot snapshot = run.read(step.series, step.step);
      if (snapshot.mesh->topology != topologies_.at(step.series)) return std::nullopt;
      for (DiscreteFields& part : snapshot.parts) append_to(histories, instant, std::move(part));
    }
  }
  return histories;
}

}  // namespace fsi_analytic
