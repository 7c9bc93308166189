#include "diagnosis/run_fields.hpp"

#include <set>

#include "mesh/faces.hpp"
#include "solution/parameters.hpp"
#include "support/same_time.hpp"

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
  std::set<std::pair<bool, bool>> quadrants;
  for (Index cell = 0; cell < mesh.cell_count() && placement.tube; ++cell) {
    const Vec3 local = placement.to_local(placement.offset(mean_point(mesh, mesh.corners(cell))));
    quadrants.emplace(local[0] > 0, local[1] > 0);
  }
  span.surrounds_axis = quadrants.size() == 4;
  // The axis may pass through the fluid's cells, although no node lies on it.
  for (Index cell = 0; cell < mesh.cell_count() && region == Region::fluid; ++cell) {
    if (span.across.low <= span_of(mesh, cell, placement).width) span.across.low = 0;
  }
  return span;
}

double common_shift(const Run& run) { return run.options.shift.with_step(run.time_step); }

std::vector<std::size_t> difference_starts(const std::vector<double>& times, const Model& model) {
  constexpr double most_uneven = 4;  // Gaps that differ more give large weights, and so noise.
  std::vector<std::size_t> starts;
  for (std::size_t first = 0; first + instants_per_difference <= times.size(); ++first) {
    Range gaps;
    for (std::size_t i = first + 1; i < first + instants_per_difference; ++i)
      gaps.add(times[i] - times[i - 1]);
    if (gaps.high <= std::min(longest_gap(model), most_uneven * gaps.low)) starts.push_back(first);
  }
  return starts;
}

}  // namespace

double longest_gap(const Model& model) {
  return model.family->period() / (3 * std::max(model.family->highest_harmonic(), 1));
}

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
    times.push_back(time + common_shift(run));
    steps_.push_back(std::move(steps));
  }
  if (steps_.empty()) return;
  difference_starts_ = difference_starts(times, run.model());
  for (const CountedStep& step : steps_[0]) {
    const Snapshot snapshot = run.read(step.series, step.step);
    topologies_[step.series] = snapshot.mesh->topology;
    add_samplers(snapshot, measurement.report);
  }
  for (const auto& [quantity, sampler] : samplers) {
    const Region region = traits(quantity).region();
    if (quantity == motion_of(region)) {
      spans[slot(region)] = region_span(sampler.mesh(), region, run.model().placement);
    } else if (has(motion_of(region))) {
      if (auto cells = sampler.cells_containing(samplers.at(motion_of(region))))
        containing_cells[quantity] = std::move(*cells);
    }
  }
}

void RunFields::add_samplers(const Snapshot& snapshot, const ErrorReport& report) {
  std::map<Quantity, Mesh> meshes;
  std::set<Quantity> on_cells;
  for (const DiscreteFields& discrete : snapshot.parts) {
    const Support support = discrete.subdomain->support;
    if (support == Support::interface) continue;
    Mesh mesh = discrete.subdomain->mesh;
    if (support == Support::solid) {
      mesh.points = discrete.points;
    } else if (run.options.frames[slot(Region::fluid)] == Frame::current) {
      // Any instant's mesh can serve as the fluid's undeformed one, provided that its interface
      // is straight and need not meet a wall's.
      mesh.points = discrete.points;
      if (run.quantities().contains(Quantity::solid_displacement) || run.model().interface_moves())
        change_frame(mesh.points, run.model(), discrete.time, Frame::current);
    }
    for (const FieldValues& field : discrete.fields) {
      if (traits(field.quantity).is_derived || !report.has(field.quantity)) continue;
      // Many solvers write zeros for a velocity of the wall that they do not have.
      if (field.quantity == Quantity::solid_velocity && report.errors.at(field.quantity).is_zero)
        continue;
      append(meshes[field.quantity], mesh);
      // Polygons and polyhedra have no shape functions, so their point data becomes cell data.
      if (field.on_cells || discrete.subdomain->split) on_cells.insert(field.quantity);
    }
  }
  for (auto& [quantity, mesh] : meshes)
    samplers.try_emplace(quantity, std::move(mesh), on_cells.contains(quantity));
}

void RunFields::append_to(Histories& histories, std::size_t instant, DiscreteFields discrete,
                          double pressure_constant) const {
  const Support support = discrete.subdomain->support;
  if (support == Support::interface) return;
  // A run that does not say how the fluid's mesh moves is taken to move it as we do.
  if (support == Support::fluid && discrete.conventions.frame == Frame::reference)
    change_frame(discrete.points, run.model(), discrete.time, Frame::reference);
  for (FieldValues& field : discrete.fields) {
    if (!has(field.quantity)) continue;
    for (double& value : field.values) value -= is_pressure(field.quantity) ? pressure_constant : 0;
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

std::optional<std::size_t> RunFields::instant_at(double time) const {
  const auto found =
      std::ranges::find_if(times, [&](double own) { return same_time(own, time, 0); });
  return found == times.end() ? std::nullopt : std::optional<std::size_t>(found - times.begin());
}

std::optional<std::size_t> RunFields::difference_start(double time) const {
  if (difference_starts_.empty()) return std::nullopt;
  constexpr std::size_t half = instants_per_difference / 2;
  const std::size_t first = std::ranges::min(difference_starts_, {}, [&](std::size_t start) {
    return std::abs(times[start + half] - time);
  });
  const bool is_inside = times[first] <= time && time <= times[first + 2 * half];
  return is_inside ? std::optional(first) : std::nullopt;
}

bool RunFields::can_read(double time) const {
  return (can_difference() ? difference_start(time) : instant_at(time)).has_value();
}

Histories RunFields::read(double time) const {
  const std::size_t first = (can_difference() ? difference_start(time) : instant_at(time)).value();
  const std::size_t count = can_difference() ? instants_per_difference : 1;
  Histories histories;
  for (const auto& [quantity, sampler] : samplers) {
    histories[quantity] = {quantity, std::vector(&times[first], &times[first] + count),
                           decltype(History::values)(count), decltype(History::sites)(count)};
    for (double& own : histories[quantity].times) own += run.shift_of(quantity) - common_shift(run);
  }
  for (std::size_t instant = 0; instant < count; ++instant) {
    for (const CountedStep& step : steps_[first + instant]) {
      Snapshot snapshot = run.read(step.series, step.step);
      if (snapshot.mesh->topology != topologies_.at(step.series))
        refuse("the cells or their regions change in time, so no node can be followed");
      for (DiscreteFields& part : snapshot.parts)
        append_to(histories, instant, std::move(part), step.pressure_constant);
    }
  }
  return histories;
}

}  // namespace fsi_analytic
